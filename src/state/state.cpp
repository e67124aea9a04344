#include "state/state.hpp"

#include "mesh/halo.hpp"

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
  if (grid.spec().any_side(&SideTraits::holds_gas)) held_B.emplace(grid);
}

std::vector<Named<Array>> State::arrays() { return list_arrays<Array>(*this); }
std::vector<Named<const Array>> State::arrays() const { return list_arrays<const Array>(*this); }

void State::copy_from(const State& other) {
  entered = other.entered;
  side_memory = other.side_memory;
  const auto sources = other.arrays();
  auto source = sources.begin();
  for (const auto& [name, array] : arrays()) array->copy_from(*(source++)->array);
}

void State::fill_ghosts() {
  fvfeec::fill_ghosts(kGhostWidth, {rho, p, B});
  if (held_B) fvfeec::fill_ghosts(kGhostWidth, {*held_B});
}

}  // namespace fvfeec
