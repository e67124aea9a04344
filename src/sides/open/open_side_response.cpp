#include "sides/open/open_side_response.hpp"

#include <algorithm>

#include "kernel/arithmetic.hpp"
#include "sides/open/open_waves.hpp"

namespace fvfeec {
namespace {

int number_of(const Side& side) { return 2 * side.axis + side.end; }

}  // namespace

template <class Value>
OpenSideResponse::BySide OpenSideResponse::means(const BySide& factors, const Value& value) const {
  const Grid& grid = stage_.start.grid();
  BySide sums{};
  for_each_open_node(grid, grid.box(), [&](const Side& side, const Index3& at) {
    sums[number_of(side)] += 2 * grid.share(at) * value(side, at);
  });
  grid.comm().sum_and_max(sums, sums.size());
  for (int n = 0; n < std::ssize(sums); ++n)
    sums[n] *= factors[n] * grid.spec().cells[n / 2] / grid.spec().cell_count();
  return sums;
}

OpenSideResponse::OpenSideResponse(const Stage& stage, double cap) : stage_(stage) {
  BySide slowness{};
  for (int n = 0; n < std::ssize(slowness); ++n) {
    if (!(cap > 0 && evens_out(stage, n / 2, n % 2))) continue;
    slowness[n] = 1 / stage.side_speeds[n / 2][n % 2].sound;
    any_ = true;
  }
  if (!any_) return;
  impedances_ = means(slowness, [&](const Side& /*side*/, const Index3& at) {
    return std::min(stage.fluid.law.modulus(stage.step_start.rho[at], stage.step_start.p[at]), cap);
  });
}

OpenSideResponse::BySide OpenSideResponse::rise(const EdgeField& v) const {
  if (!any_) return {};
  return means(impedances_, [&](const Side& side, const Index3& at) {
    return side.outward * v[side.axis][side.inside(at)];
  });
}

void OpenSideResponse::add_pressure(const EdgeField& before, const EdgeField& after, NodeField& p) const {
  if (!any_) return;
  const BySide gain = means(impedances_, [&](const Side& side, const Index3& at) {
    const Index3 inner = side.inside(at);
    return side.outward * (after[side.axis][inner] - before[side.axis][inner]);
  });
  for_each_open_node(p.grid(), p.grid().box(),
                     [&](const Side& side, const Index3& at) { p[at] += gain[number_of(side)]; });
}

void OpenSideResponse::add_resistance(const BySide& rise, double* product) const {
  if (!any_) return;
  const Grid& grid = stage_.start.grid();
  for_each_open_node(grid, grid.box(), [&](const Side& side, const Index3& at) {
    product[packed_index(grid, side.axis, side.inside(at))] +=
        side.outward * stage_.dt * grid.inverse_spacing(side.axis) * rise[number_of(side)];
  });
}

}  // namespace fvfeec
