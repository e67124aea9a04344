#include "sides/open/outside.hpp"

#include <algorithm>
#include <cmath>

#include "sides/conducting.hpp"
#include "sides/edges.hpp"

namespace fvfeec {

double inverse_depth(const GridSpec& spec) {
  constexpr double kPerLength = 2;
  double length = 0;
  for (int axis = 0; axis < 3; ++axis) {
    if (spec.active(axis)) length = std::max(length, spec.extent(axis));
  }
  return spec.active_axes() > 1 ? kPerLength / length : 0;
}

double outrunning(const Survey& seen, double cells) {
  const double longest = seen.most_jump > Survey::kWeakestShock ? 3 : 1;
  return std::clamp(cells / longest - 1, 0.0, 1.0);
}

Port make_port(const OpenStep& step, const State& start, const OutsideView<const SidePlane>& outside,
               const Side& side, const Index3& at, const LocalWaves& waves, double mobility) {
  const double inverse_spacing = inverse_spacing_at(start.grid(), side, at);
  // No symmetric operator holds a side that is not a dashpot, so a step that outruns the waves needs one.
  const double stiff = outrunning(step.seen, step.dt * waves.fastest * inverse_spacing);
  // An error of second order in the pressure of a stiff field drives it far.
  const double alfven = std::sqrt(std::max(waves.fastest * waves.fastest - waves.sound * waves.sound, 0.0));
  const double stiff_field = outrunning(step.seen, step.dt * alfven * inverse_spacing);
  Port port{.dashpot = waves.dashpot(mobility * outside.stirred[at]),
            .weight = outside.subsonic[at] * std::max(outside.trust[at], stiff),
            .exact = stiff_field * waves.grazing(),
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

namespace {

/// What the field on the side must gain for the total pressure to follow the linear relations. The force on
/// the outer edge is that of p + B . on_side - B^2 / 2.
Tangential second_order_field(const Tangential& first, const Tangential& last, const Tangential& on_side) {
  double missing = 0;
  for (int n = 0; n < 2; ++n) missing -= (last[n] - first[n]) * (on_side[n] - 0.5 * (first[n] + last[n]));
  const double squared =
      std::max(last[0] * last[0] + last[1] * last[1], first[0] * first[0] + first[1] * first[1]);
  const double factor = squared > 0 ? missing / squared : 0;
  return {factor * last[0], factor * last[1]};
}

}  // namespace

Tangential field_at_node(const OutsideView<const SidePlane>& outside, const Side& side, const Index3& at) {
  Tangential field{};
  for (int n = 0; n < 2; ++n) {
    const SidePlane& plane = *outside.field[n];
    field[n] = 0.5 * (plane[at] + plane[moved(at, tangents_of(side.axis)[1 - n], -1)]);
  }
  return field;
}

Tangential field_change(const Port& port, double p, const Tangential& flux, const Tangential& on_side,
                        const Tangential& first, const Tangential& last) {
  Tangential change{port.dashpot.field(0, p - port.p, flux), port.dashpot.field(1, p - port.p, flux)};
  if (port.exact == 0) return change;
  const Tangential more = second_order_field(first, last, {on_side[0] + change[0], on_side[1] + change[1]});
  return {change[0] + port.exact * more[0], change[1] + port.exact * more[1]};
}

void find_flux(const Side& side, const FieldProduct& product, const EdgeField& v,
               std::vector<Tangential>& flux) {
  const Grid& grid = v.grid();
  EdgeField E(grid);
  product.electric_field(v, grid.box(2, 1).plane(side.axis, side.node), E);
  clear_conducting_sides(E);
  const std::array<int, 2> axes = tangents_of(side.axis);
  const auto at_node = [&](int axis, const Index3& at) {
    if (!grid.is_mapped()) return 0.5 * side.outward * (E[axis][at] + E[axis][moved(at, axis, -1)]);
    // The transpose of the way from the nodes to a sheet of current.
    const auto part = [&](int end) {
      const Index3 beside = moved(at, axis, end - 1);
      return grid.metric().weight(Weights::volume, end, axis, at[axis], kNode) *
             std::abs(sheet_factor(grid, side, 3 - side.axis - axis, beside)) * E[axis][beside];
    };
    const double inverse_width = inverse_half_width(grid, side, at);
    return inverse_width > 0 ? side.outward * (part(0) + part(1)) / inverse_width : 0;
  };
  flux.clear();
  for_each_index(grid.box(1).plane(side.axis, side.node), [&](const Index3& at) {
    flux.push_back({-at_node(axes[1], at), at_node(axes[0], at)});
  });
}

}  // namespace fvfeec
