#include "sides/constraints.hpp"

#include <cmath>
#include <map>

#include "derham/cross_product.hpp"
#include "kernel/loop.hpp"
#include "mesh/halo.hpp"
#include "physics/energy.hpp"
#include "state/derived.hpp"

namespace fvfeec {
namespace {

constexpr int kPinLayers = 2;  // the deepest ghosts that the implicit terms compute on

/// The real unknowns of a stagger that are this rank's own or its ghosts.
Box within_domain(const Grid& grid, Stagger stagger) {
  Box box = grid.box(kPinLayers);
  for (const Side& side : grid.sides()) {
    (side.end == 0 ? box.lo : box.hi)[side.axis] = side.end * grid.owned(stagger).hi[side.axis];
  }
  return box;
}

/// The mean square of the normal field on the two faces beside an edge in a wall.
double normal_field_squared(const FaceField& B, int normal, int axis, const Index3& at) {
  const double first = B[normal][at];
  const double second = B[normal][moved(at, 3 - normal - axis, -1)];
  return 0.5 * (first * first + second * second);
}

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
  return (index == 0 && spec.boundary[axis][0].is_wall()) ||
         (index == spec.cells[axis] - 1 && spec.boundary[axis][1].is_wall());
}

bool moves(const Side& side) {
  return side.boundary.kind == BoundaryKind::fixed || side.boundary.velocity != Real3{};
}

}  // namespace

void clear_closed_sides(EdgeField& field) {
  const Grid& grid = field.grid();
  for (const Side& side : grid.sides()) {
    if (!is_closed(side)) continue;
    Array& first = field[(side.axis + 1) % 3];
    Array& second = field[(side.axis + 2) % 3];
    for_each_index(grid.box(kPinLayers).plane(side.axis, side.node),
                   [&](const Index3& at) { first[at] = second[at] = 0; });
  }
}

EdgeField find_closed_current(const FaceField& B) {
  EdgeField J(B.grid());
  compute(B.grid(), B.grid().box(1), set(J, curl(B)));
  clear_closed_sides(J);
  fill_beyond_boundaries(1, J);
  return J;
}

void impose_electric_field(const EdgeField& u, const FaceField& B, const FaceField* held_B, EdgeField& E) {
  const Grid& grid = E.grid();
  clear_closed_sides(E);
  for (const Side& side : grid.sides()) {
    if (!is_closed(side) || !moves(side)) continue;
    const Box plane = grid.box(kPinLayers).plane(side.axis, side.node);
    EdgeField given(grid);
    compute(grid, plane, set(given, -cross(u, side.boundary.is_wall() ? B : *held_B)));
    for (const int axis : {(side.axis + 1) % 3, (side.axis + 2) % 3}) {
      for_each_index(plane, [&](const Index3& at) { E[axis][at] = given[axis][at]; });
    }
  }
}

void restore_fixed_nodes(double gamma, const State& held, const EdgeField& u, State& state) {
  const Grid& grid = state.grid();
  for_each_fixed_node(grid, [&](const Index3& at) { state.p[at] = held.p[at]; });
  for (const Side& side : grid.sides()) {
    if (side.boundary.kind != BoundaryKind::fixed) continue;
    compute(grid, grid.box().plane(side.axis, side.node),
            set(state.energy, total_energy(gamma, state.rho, u, state.p, state.B)));
  }
}

Constraints::Constraints(const Gas& gas, const FaceField& B) : resistivity_(gas.resistivity) {
  const Grid& grid = B.grid();
  const bool ties_lines = gas.resistivity == 0 && grid.spec().has(BoundaryKind::wall);
  const double round_off = ties_lines ? 1e-10 * largest_field(B) : 0;

  std::map<std::pair<int, std::ptrdiff_t>, Pin> unique;  // two sides meet in an edge
  for (const Side& side : grid.sides()) {
    const BoundaryKind kind = side.boundary.kind;
    const bool held = kind == BoundaryKind::fixed;
    for (int axis = 0; axis < 3; ++axis) {
      const bool normal = axis == side.axis;
      if (!is_closed(side) || (normal && !held) || (kind == BoundaryKind::wall && !ties_lines)) continue;
      const Box plane = within_domain(grid, edge(axis)).plane(side.axis, normal ? side.inner : side.node);
      for_each_index(plane, [&](const Index3& at) {
        if (kind == BoundaryKind::wall &&
            normal_field_squared(B, side.axis, axis, at) <= round_off * round_off)
          return;
        const Pin pin{axis, at, ends_on_wall(grid, axis, at) ? 0 : side.boundary.velocity[axis], held};
        Pin& entry = unique.insert({{axis, grid.offset(at)}, pin}).first->second;
        if (entry.velocity != pin.velocity) entry.velocity = 0;
        entry.held = entry.held && held;
      });
    }
  }
  for (const auto& entry : unique) pins_.push_back(entry.second);
  if (gas.resistivity > 0) find_brakes(grid);
  set_brakes(B);
}

void Constraints::find_brakes(const Grid& grid) {
  std::map<std::pair<int, std::ptrdiff_t>, Brake> unique;
  for (const Side& side : grid.sides()) {
    if (side.boundary.kind != BoundaryKind::wall) continue;
    for (const int axis : {(side.axis + 1) % 3, (side.axis + 2) % 3}) {
      for_each_index(within_domain(grid, edge(axis)).plane(side.axis, side.node), [&](const Index3& at) {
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
  find_velocity(state, u);
  fill_ghosts(kGhostWidth, {{u, Beyond::flow}});
}

void Constraints::clear(EdgeField& field) const {
  for (const Pin& pin : pins_) field[pin.axis][pin.at] = 0;
}

void Constraints::brake(double dt, Conserved& state) const {
  for (const auto& [axis, at, normals, friction] : brakes_)
    state.m[axis][at] *= std::exp(-dt * friction / edge_density(state.rho, axis, at));
}

}  // namespace fvfeec
