#include "formula/state_fields.hpp"

#include <algorithm>
#include <stdexcept>

#include "derham/complex.hpp"
#include "kernel/loop.hpp"
#include "state/derived.hpp"

namespace fvfeec {
namespace {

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
