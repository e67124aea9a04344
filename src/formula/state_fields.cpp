#include "formula/state_fields.hpp"

#include <algorithm>
#include <stdexcept>

#include "derham/complex.hpp"
#include "kernel/loop.hpp"
#include "state/derived.hpp"

namespace fvfeec {
namespace {

/// The current on an axis flows along it, and is the circulation of B around it over the area.
void find_axial_current(const FaceField& B, const Side& side, NodeVectorField& current) {
  const Grid& grid = B.grid();
  const int phi = grid.spec().azimuth();
  const int along = 3 - side.axis - phi;
  const auto around = [&](const Index3& face_at) {
    return -4 * side.outward * B[phi][face_at] * grid.metric().inverse_length(side.axis, face_at, face(phi));
  };
  const bool is_centre = grid.spec().is_angle(along);
  for_each_index(grid.box().plane(side.axis, side.node), [&](const Index3& at) {
    for (int axis = 0; axis < 3; ++axis) current[axis][at] = 0;
    if (!is_centre)
      current[along][at] = 0.5 * (around(side.inside(at)) + around(moved(side.inside(at), along, -1)));
  });
}

NodeVectorField node_current(const State& state) {
  const Grid& grid = state.grid();
  NodeVectorField current(grid);
  compute(grid, grid.box(), set(current, to_nodes(curl(state.B))));
  // The mirrored ghosts of B hide its change across a side.
  for (const Side& side : grid.sides()) {
    for (const int axis : {(side.axis + 1) % 3, (side.axis + 2) % 3}) {
      for_each_index(grid.box().plane(side.axis, side.node), [&](const Index3& at) {
        current[axis][at] = current[axis][moved(at, side.axis, -side.outward)];
      });
    }
  }
  for (const Side& side : grid.sides()) {
    if (side.boundary.traits().is_axis) find_axial_current(state.B, side, current);
  }
  return current;
}

std::size_t scalar_index(const State& state, const std::string& name) {
  const auto found = std::ranges::find(state.scalar_names, name);
  if (found == state.scalar_names.end()) throw std::logic_error("the state has no scalar " + name);
  return found - state.scalar_names.begin();
}

}  // namespace

Array StateFields::take(const StateInput& input) {
  using enum StateVariable;
  const StateVariable variable = input.variable;
  const auto component = [&](std::optional<NodeVectorField>& vector, StateVariable first,
                             const auto& derive) {
    if (!vector) vector.emplace(derive(state_));
    return std::move((*vector)[static_cast<int>(variable) - static_cast<int>(first)]);
  };
  if (variable == scalar) return scalar_per_mass(state_, scalar_index(state_, input.name));
  if (variable >= jx) return component(current_, jx, node_current);
  if (variable >= bx) return component(field_, bx, node_magnetic_field);
  if (variable >= ux) return component(velocity_, ux, node_velocity);
  const Grid& grid = state_.grid();
  NodeField values(grid);
  if (variable == temperature) {
    compute(grid, grid.box(), set(values, law_.temperature(state_.rho, state_.p)));
  } else {
    values.copy_from(variable == rho ? state_.rho : state_.p);
  }
  return values;
}

}  // namespace fvfeec
