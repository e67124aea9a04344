#pragma once

#include <algorithm>
#include <cmath>
#include <string>
#include <type_traits>

#include "sides/open/local_waves.hpp"
#include "sides/side_field.hpp"

namespace fvfeec {

/// What an open side remembers of the state just outside it. These are views into State::side_memory, which
/// may be constant.
template <class Plane>
struct OutsideView {
  Plane& speed;                 ///< outwards, on the side itself
  std::array<Plane*, 2> field;  ///< see sides/side_field.hpp
  Plane& rho;                   ///< of the gas that enters
  Plane& excess;                ///< of the total pressure, over that which the outside returns to
  Plane& trust;                 ///< 1 where waves meet the side, and 0 where they run along it
  Plane& subsonic;              ///< 1 where waves can enter against the flow, and 0 where they cannot
  Plane& stirred;               ///< 1 where the gas moves, and 0 where nothing has reached it yet
  std::array<Plane*, 3> drift;  ///< how U and w change with no wave, per time
};

inline constexpr std::array<std::string_view, 9> kOutsidePlanes{
    "speed", "rho", "excess", "trust", "subsonic", "stirred", "drift_0", "drift_1", "drift_2"};

template <class StateType>
auto outside_of(StateType& state, int side) {
  using Plane = std::conditional_t<std::is_const_v<StateType>, const SidePlane, SidePlane>;
  const auto plane = [&](int n) -> Plane& {
    return state.side_memory.at(memory_name(side, kOutsidePlanes[n]));
  };
  const auto field = [&](int n) { return &state.side_memory.at(field_name(side, tangents_of(side / 2)[n])); };
  return OutsideView<Plane>{plane(0), {field(0), field(1)},
                            plane(1), plane(2),
                            plane(3), plane(4),
                            plane(5), {&plane(6), &plane(7), &plane(8)}};
}

/// Calls `visit(side_number)` on every rank.
template <class Visit>
void for_each_open_side(const GridSpec& spec, const Visit& visit) {
  for (int side = 0; side < 6; ++side) {
    if (spec.boundary[side / 2][side % 2].traits().open) visit(side);
  }
}

/// How a step that is under way, or over, meets an open side.
struct OpenStep {
  const SideValues& given;
  const Survey& seen;  ///< at its start
  double dt;
  double elapsed;
};

/// From 0 to 1, how far a step outruns waves that cross `cells` of them in it.
double outrunning(const Survey& seen, double cells);

/// What the side imposes at one node: see docs/sides.md.
struct Port {
  Dashpot dashpot;
  double weight = 0;  ///< of the dashpot. The rest goes to a state that does not vary along the normal
  double exact = 0;   ///< how far the total pressure is kept beyond the linear terms
  double p = 0;       ///< at which the gas leaves with `speed`, if the field's flux stays `flux`
  double speed = 0;
  Tangential flux{};  ///< over that at the start of the step
};

/// The inverse of the depth of gas outside that a pressure which varies along the side must push.
double inverse_depth(const GridSpec& spec);

/// With the waves of `waves`, and all else from the start of the step.
Port make_port(const OpenStep& step, const State& start, const OutsideView<const SidePlane>& outside,
               const Side& side, const Index3& at, const LocalWaves& waves, double mobility);

/// The density that gas reaches without heat, from one pressure to another.
inline double compressed(const GasLaw& law, double rho, double from, double to) {
  return rho * std::pow(std::max(to, 1e-3 * from) / from, 1 / law.adiabatic_index(rho, from));
}

/// The node at the upper end of an edge, among `nodes`. The last edge lacks one: nothing reads it, or the
/// grid does not vary along it.
inline Index3 upper_end(const Box& nodes, const Index3& at, int axis) {
  return at[axis] + 1 < nodes.hi[axis] ? moved(at, axis, 1) : at;
}

/// The tangential field on the side itself.
Tangential field_at_node(const OutsideView<const SidePlane>& outside, const Side& side, const Index3& at);

/// What that field, `on_side` at the start of the step, gains with this pressure and flux, while the field
/// inside changes from `first` to `last`.
Tangential field_change(const Port& port, double p, const Tangential& flux, const Tangential& on_side,
                        const Tangential& first, const Tangential& last);

/// The flux w of the field that a velocity carries, on the nodes of a side and a layer of their ghosts.
void find_flux(const Side& side, const FieldProduct& product, const EdgeField& v,
               std::vector<Tangential>& flux);

}  // namespace fvfeec
