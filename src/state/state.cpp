#include "state/state.hpp"

#include "kernel/loop.hpp"
#include "mesh/halo.hpp"
#include "physics/energy.hpp"
#include "sides/constraints.hpp"

namespace fvfeec {
namespace {

template <class ArrayType, class StateType>
std::vector<Named<ArrayType>> list_arrays(StateType& state) {
  std::vector<Named<ArrayType>> list{{"rho", &state.rho}, {"energy", &state.energy}, {"p", &state.p}};
  for (int axis = 0; axis < 3; ++axis) {
    const char letter = "xyz"[axis];
    list.push_back({std::string("m") + letter, &state.m[axis]});
    list.push_back({std::string("b") + letter, &state.B[axis]});
    if (state.held_B) list.push_back({std::string("held_b") + letter, &(*state.held_B)[axis]});
  }
  for (std::size_t n = 0; n < state.scalars.size(); ++n) {
    list.push_back({"rho_" + state.scalar_names[n], &state.scalars[n]});
  }
  return list;
}

}  // namespace

Conserved::Conserved(const Grid& grid, std::size_t scalar_count) : rho(grid), m(grid), energy(grid), B(grid) {
  for (std::size_t n = 0; n < scalar_count; ++n) scalars.emplace_back(grid);
}

State::State(const Grid& grid, std::vector<std::string> names)
    : Conserved(grid, names.size()), p(grid), scalar_names(std::move(names)) {
  if (grid.spec().has(BoundaryKind::fixed)) held_B.emplace(grid);
}

std::vector<Named<Array>> State::arrays() { return list_arrays<Array>(*this); }
std::vector<Named<const Array>> State::arrays() const { return list_arrays<const Array>(*this); }

void State::copy_from(const State& other) {
  const auto sources = other.arrays();
  auto source = sources.begin();
  for (const auto& [name, array] : arrays()) array->copy_from(*(source++)->array);
}

void State::fill_ghosts() {
  fvfeec::fill_ghosts(kGhostWidth, {rho, p, B});
  if (held_B) fvfeec::fill_ghosts(kGhostWidth, {*held_B});
}

State make_state(const Gas& gas, Primitive primitive) {
  const Grid& grid = primitive.rho.grid();
  State state(grid, std::move(primitive.scalar_names));
  state.rho = std::move(primitive.rho);
  state.p = std::move(primitive.p);
  state.B = std::move(primitive.B);
  if (state.held_B) state.held_B->copy_from(state.B);
  state.fill_ghosts();

  EdgeField& u = primitive.u;
  Constraints constraints(gas, state.B);
  constraints.hold(u);
  constraints.pin_velocity(u);
  fill_ghosts(1, {{u, Beyond::flow}});
  compute(grid, grid.box(), set(state.m, to_edges(state.rho) * u),
          set(state.energy, total_energy(gas.gamma, state.rho, u, state.p, state.B)));
  for (std::size_t n = 0; n < state.scalars.size(); ++n) {
    compute(grid, grid.box(), set(state.scalars[n], state.rho * primitive.scalars[n]));
  }
  return state;
}

}  // namespace fvfeec
