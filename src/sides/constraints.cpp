#include "sides/constraints.hpp"

#include <cmath>
#include <map>

#include "mesh/halo.hpp"
#include "sides/edges.hpp"
#include "state/derived.hpp"

namespace fvfeec {
namespace {

double largest_field(const FaceField& B) {
  double largest = 0;
  for (int axis = 0; axis < 3; ++axis) {
    for_each_index(B[axis].owned(),
                   [&](const Index3& at) { largest = std::max(largest, std::abs(B[axis][at])); });
  }
  return B.grid().comm().max(largest);
}

/// A moving wall must not drag gas out of a corner that has no way to refill.
bool ends_on_wall(const Grid& grid, int axis, const Index3& at) {
  const GridSpec& spec = grid.spec();
  const int index = grid.start(axis) + at[axis];
  return (index == 0 && spec.boundary[axis][0].traits().impermeable) ||
         (index == spec.cells[axis] - 1 && spec.boundary[axis][1].traits().impermeable);
}

}  // namespace

Constraints::Constraints(double resistivity, const FaceField& B) : resistivity_(resistivity) {
  const Grid& grid = B.grid();
  if (grid.spec().all_periodic()) return;
  std::vector<Pin> given;
  on_sides(grid, &SideCondition::add_pins, Tying{B, resistivity == 0, 1e-10 * largest_field(B)}, given);
  std::map<std::pair<int, std::ptrdiff_t>, Pin> unique;  // two sides meet in an edge
  for (Pin& pin : given) {
    if (ends_on_wall(grid, pin.axis, pin.at)) pin.velocity = 0;
    Pin& entry = unique.insert({{pin.axis, grid.offset(pin.at)}, pin}).first->second;
    if (entry.velocity != pin.velocity) entry.velocity = 0;
    entry.held = entry.held && pin.held;
  }
  for (const auto& entry : unique) pins_.push_back(entry.second);
  if (resistivity > 0) find_brakes(grid);
  set_brakes(B);
}

void Constraints::find_brakes(const Grid& grid) {
  std::map<std::pair<int, std::ptrdiff_t>, Brake> unique;
  for (const auto& condition : grid.conditions()) {
    if (!condition->brakes()) continue;
    const Side& side = condition->side();
    for (const int axis : {(side.axis + 1) % 3, (side.axis + 2) % 3}) {
      for_each_index(edges_at(grid, side, axis), [&](const Index3& at) {
        unique.insert({{axis, grid.offset(at)}, {axis, at, 0}}).first->second.normals |= edge(side.axis);
      });
    }
  }
  for (const Pin& pin : pins_) unique.erase({pin.axis, grid.offset(pin.at)});
  for (const auto& entry : unique) brakes_.push_back(entry.second);
}

void Constraints::set_brakes(const FaceField& B) {
  for (auto& [axis, at, normals, friction] : brakes_) {
    friction = 0;
    for (int normal = 0; normal < 3; ++normal) {
      if (is_staggered(normals, normal)) friction += normal_field_squared(B, normal, axis, at) / resistivity_;
    }
  }
}

void Constraints::hold(const EdgeField& u) {
  for (Pin& pin : pins_) {
    if (pin.held) pin.velocity = u[pin.axis][pin.at];
  }
}

void Constraints::pin_velocity(EdgeField& u) const {
  for (const Pin& pin : pins_) u[pin.axis][pin.at] = pin.velocity;
}

void Constraints::pin_momentum(const NodeField& rho, EdgeField& m) const {
  for (const Pin& pin : pins_) m[pin.axis][pin.at] = edge_density(rho, pin.axis, pin.at) * pin.velocity;
}

void Constraints::pin_momentum_with_work(Conserved& state) const {
  const Grid& grid = state.grid();
  for (const Pin& pin : pins_) {
    const double impulse =
        edge_density(state.rho, pin.axis, pin.at) * pin.velocity - state.m[pin.axis][pin.at];
    for (const int step : {0, 1}) {
      const Index3 node = moved(pin.at, pin.axis, grid.spec().active(pin.axis) ? step : 0);
      const double share = grid.shares(pin.axis, kNode)[node[pin.axis]];
      if (share > 0) state.energy[node] += 0.5 * pin.velocity * impulse / share;
    }
  }
  pin_momentum(state.rho, state.m);
}

void Constraints::update_velocity(Conserved& state, EdgeField& u) const {
  fill_ghosts(1, {{state.m, Beyond::flow}});
  pin_momentum_with_work(state);
  find_ghosted_velocity(state, u);
}

void Constraints::clear(EdgeField& field) const {
  for (const Pin& pin : pins_) field[pin.axis][pin.at] = 0;
}

void Constraints::brake(double dt, Conserved& state) const {
  for (const auto& [axis, at, normals, friction] : brakes_)
    state.m[axis][at] *= std::exp(-dt * friction / edge_density(state.rho, axis, at));
}

}  // namespace fvfeec
