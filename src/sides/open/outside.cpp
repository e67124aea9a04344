#include "sides/open/outside.hpp"

#include <algorithm>
#include <cmath>

#include "sides/conducting.hpp"

namespace fvfeec {

double inverse_depth(const GridSpec& spec) {
  constexpr double kPerLength = 2;
  double length = 0;
  for (int axis = 0; axis < 3; ++axis) {
    if (spec.active(axis)) length = std::max(length, spec.upper[axis] - spec.lower[axis]);
  }
  return spec.active_axes() > 1 ? KNOB("K", kPerLength) / length : 0;
}

Port make_port(const OpenStep& step, const State& start, const OutsideView<const SidePlane>& outside,
               const Side& side, const Index3& at, const LocalWaves& waves, double mobility) {
  const double inverse_spacing = start.grid().inverse_spacing(side.axis);
  // No symmetric operator holds a side that is not a dashpot, so a step that outruns the waves needs one.
  const double longest = step.seen.most_jump > Survey::kWeakestShock ? 3 : 1;
  const double stiff = std::clamp(step.dt * waves.fastest * inverse_spacing / longest - 1, 0.0, 1.0);
  Port port{.dashpot = waves.dashpot(mobility * outside.stirred[at]),
            .weight = outside.subsonic[at] * std::max(outside.trust[at], stiff),
            .p = start.p[at],
            .speed = outside.speed[at] + step.elapsed * (*outside.drift[0])[at],
            .flux = {step.elapsed * (*outside.drift[1])[at], step.elapsed * (*outside.drift[2])[at]}};
  if (const std::optional<SidePlane>& p = step.given.of(side.number()).p) {
    // The side yields so much more than the gas inside that its pressure is the given one.
    constexpr double kSoftness = 30;
    port.dashpot.yield = kSoftness * (1 / waves.sound + 2 * step.elapsed * inverse_spacing) / waves.rho;
    port.dashpot.cross = {};
    port.weight = outside.subsonic[at];
    port.p = (*p)[at];
  }
  return port;
}

void find_flux(const Side& side, const FieldProduct& product, const EdgeField& v,
               std::vector<Tangential>& flux) {
  const Grid& grid = v.grid();
  EdgeField E(grid);
  product.electric_field(v, grid.box(2, 1).plane(side.axis, side.node), E);
  clear_conducting_sides(E);
  const auto [b, c] = tangents_of(side.axis);
  const auto at_node = [&](int axis, const Index3& at) {
    return 0.5 * side.outward * (E[axis][at] + E[axis][moved(at, axis, -1)]);
  };
  flux.clear();
  for_each_index(grid.box(1).plane(side.axis, side.node), [&, b = b, c = c](const Index3& at) {
    flux.push_back({-at_node(c, at), at_node(b, at)});
  });
}

}  // namespace fvfeec
