#include "sides/constraints.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>

#include "mesh/halo.hpp"
#include "sides/edges.hpp"
#include "sides/tally.hpp"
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

/// The cells from the middle of an edge to the nearer wall that its axis ends on.
double cells_to_wall(const Grid& grid, int axis, const Index3& at) {
  const GridSpec& spec = grid.spec();
  const double place = grid.start(axis) + at[axis] + 0.5;
  const double none = std::numeric_limits<double>::infinity();
  return std::min(spec.boundary[axis][0].traits().impermeable ? place : none,
                  spec.boundary[axis][1].traits().impermeable ? spec.cells[axis] - place : none);
}

/// A moving wall carries half a cell of gas against any pressure. It must not drag that out of a corner which
/// has no way to refill, nor pump it into one as a jet, so it slows down there. `fastest` is its largest
/// speed.
double near_corner(double velocity, double fastest, double cells) {
  constexpr double kSlowingCells = 4;
  if (cells < 1) return 0;
  if (cells >= kSlowingCells) return velocity;
  return std::clamp(velocity, -fastest * cells / kSlowingCells, fastest * cells / kSlowingCells);
}

bool is_same_edge(const Pin& one, const Pin& other) { return one.axis == other.axis && one.at == other.at; }

}  // namespace

Constraints::Constraints(double resistivity, const FaceField& B) {
  const Grid& grid = B.grid();
  if (grid.spec().all_periodic()) return;
  const Tying field{B, resistivity == 0, 1e-10 * largest_field(B)};
  for (const auto& condition : grid.conditions()) {
    const std::size_t first = asked_.size();
    condition->add_pins(field, asked_);
    for (std::size_t n = first; n < asked_.size(); ++n) asked_[n].side = condition->side().number();
  }
  // Two sides meet in an edge, so they may ask for the same pin.
  std::ranges::stable_sort(asked_, {}, [&](const Pin& pin) {
    return std::pair{pin.axis, grid.offset(pin.at)};
  });
  for (const Pin& pin : asked_) {
    if (pins_.empty() || !is_same_edge(pins_.back(), pin)) pins_.push_back(pin);
  }
  settle_pins(grid, nullptr);
  for (Pin& pin : pins_) pin.earlier = pin.velocity;
  if (resistivity > 0) find_brakes(grid);
  may_brake_ = grid.comm().max(brakes_.empty() ? 0.0 : 1.0) > 0;
  set_brakes(B, Coefficient(resistivity));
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

void Constraints::set_brakes(const FaceField& B, const Coefficient& resistivity) {
  for (auto& [axis, at, normals, friction] : brakes_) {
    const double eta = std::max(0.5 * (resistivity.at(at) + resistivity.at(moved(at, axis, 1))), 1e-100);
    friction = 0;
    for (int normal = 0; normal < 3; ++normal) {
      if (is_staggered(normals, normal)) friction += normal_field_squared(B, normal, axis, at) / eta;
    }
  }
}

// A velocity that is given wins over one that is only held. Two that differ leave the edge at rest.
void Constraints::settle_pins(const Grid& grid, const SideValues* given) {
  auto asked = asked_.begin();
  for (Pin& pin : pins_) {
    pin.held = true;
    for (; asked != asked_.end() && is_same_edge(*asked, pin); ++asked) {
      const std::optional<SidePlane> none;
      const std::optional<SidePlane>& driven =
          given != nullptr ? given->of(asked->side).velocity[pin.axis] : none;
      if (asked->held && !driven) continue;
      const double wanted = driven ? (*driven)[pin.at] : asked->velocity;
      const double fastest = driven ? given->of(asked->side).fastest[pin.axis] : std::abs(wanted);
      const double cells = cells_to_wall(grid, pin.axis, pin.at);
      const bool slides = grid.spec().boundary[asked->side / 2][asked->side % 2].traits().impermeable;
      const double velocity = slides || cells < 1 ? near_corner(wanted, fastest, cells) : wanted;
      pin.velocity = pin.held || pin.velocity == velocity ? velocity : 0;
      if (std::exchange(pin.held, false)) pin.side = asked->side;
    }
  }
}

bool Constraints::is_pinned(const Grid& grid, int axis, const Index3& at) const {
  return std::ranges::binary_search(pins_, std::pair{axis, grid.offset(at)}, {}, [&](const Pin& pin) {
    return std::pair{pin.axis, grid.offset(pin.at)};
  });
}

void Constraints::drive(const Grid& grid, const SideValues& given) {
  if (!given.is_empty()) settle_pins(grid, &given);
}

void Constraints::hold(const EdgeField& u) {
  for (Pin& pin : pins_) {
    if (pin.held) pin.velocity = u[pin.axis][pin.at];
    pin.earlier = u[pin.axis][pin.at];
  }
}

void Constraints::pin_velocity(EdgeField& u) const {
  for (const Pin& pin : pins_) u[pin.axis][pin.at] = pin.velocity;
}

void Constraints::pin_momentum(const NodeField& rho, EdgeField& m) const {
  for (const Pin& pin : pins_) m[pin.axis][pin.at] = edge_density(rho, pin.axis, pin.at) * pin.velocity;
}

void Constraints::add_work(const Pin& pin, double work, Conserved& state) {
  if (work == 0) return;
  const Grid& grid = state.grid();
  for (const int step : {0, 1}) {
    const Index3 node = moved(pin.at, pin.axis, grid.spec().active(pin.axis) ? step : 0);
    const double part = grid.parts(pin.axis, kNode)[node[pin.axis]];
    const double weight = grid.metric().weight(Weights::volume, 1 - step, pin.axis, node[pin.axis], kNode);
    if (part > 0) add_and_count(state.energy, node, weight * work / part, pin.side, &state.entered.energy);
  }
}

void Constraints::undo_forces(Conserved& state) const {
  for (const Pin& pin : pins_) {
    double& m = state.m[pin.axis][pin.at];
    const double impulse = edge_density(state.rho, pin.axis, pin.at) * pin.earlier - m;
    add_work(pin, 0.5 * (pin.earlier + pin.velocity) * impulse, state);
    m += impulse;
  }
}

void Constraints::accelerate(Conserved& state) const {
  for (const Pin& pin : pins_) {
    double& m = state.m[pin.axis][pin.at];
    const double wanted = edge_density(state.rho, pin.axis, pin.at) * pin.velocity;
    add_work(pin, 0.5 * (wanted * pin.velocity - m * pin.earlier), state);
    m = wanted;
  }
}

void Constraints::update_velocity(Conserved& state, EdgeField& u) const {
  fill_ghosts(1, {{state.m, Beyond::flow}});
  for (const Pin& pin : pins_) {
    const double wanted = edge_density(state.rho, pin.axis, pin.at) * pin.velocity;
    add_work(pin, pin.velocity * (wanted - std::exchange(state.m[pin.axis][pin.at], wanted)), state);
  }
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
