#include "sides/open/open_stage.hpp"

#include <cmath>

#include "kernel/loop.hpp"
#include "sides/edges.hpp"
#include "sides/open/side_mass.hpp"

namespace fvfeec {

OpenStage::OpenStage(const Stage& stage, const Side& side)
    : stage_(stage), side_(side), nodes_(stage.start.grid().box(1).plane(side.axis, side.node)) {
  const State& start = stage.step_start;
  const auto outside = outside_of(start, side.number());
  const OpenStep step{stage.given, stage.seen, stage.whole_dt, stage.elapsed};
  const GridSpec& spec = start.grid().spec();
  const double mobility =
      stage.elapsed * inverse_depth(spec) * implicit_share(spec, stage.seen, stage.whole_dt);
  ports_.reserve(nodes_.size());
  for_each_index(nodes_, [&](const Index3& at) {
    inverse_width_.push_back(inverse_half_width(start.grid(), side, at));
    ports_.push_back(make_port(step, start, outside, side, at,
                               LocalWaves(stage.fluid.law, Medium::at(start, side, at)), mobility));
  });
}

void OpenStage::follow(const FieldProduct& product, const EdgeField& u) {
  const Grid& grid = u.grid();
  Box slab = grid.box(2).plane(side_.axis, side_.node);
  --slab.lo[side_.axis];
  EdgeField change(grid);
  compute(grid, slab, set(change, u - *stage_.step_start_u));
  find_flux(side_, product, change, flux_);
  for_each_index(nodes_, [&](const Index3& at) {
    const std::ptrdiff_t place = nodes_.place_of(at);
    for (int n = 0; n < 2; ++n) flux_[place][n] -= ports_[place].flux[n];
  });
}

template <class Change>
void OpenStage::add_sheets(const Change& change, EdgeField& J) const {
  for (int n = 0; n < 2; ++n) {
    const int along = tangents_of(side_.axis)[1 - n];
    const auto on_node = [&](const Index3& at) {
      const std::ptrdiff_t place = nodes_.place_of(at);
      return ports_[place].weight * change(n, place, at);
    };
    const auto on_edge = [&](const Index3& at) {
      return edge_mean(J.grid(), along, at, on_node(at), on_node(upper_end(nodes_, at, along)));
    };
    add_sheet(side_, tangents_of(side_.axis)[n], 1, on_edge, J);
  }
}

void OpenStage::add_current(const FaceField& B, const NodeField& p, EdgeField& J) const {
  const State& start = stage_.step_start;
  const auto outside = outside_of(start, side_.number());
  for (int n = 0; n < 2; ++n) {
    const int component = tangents_of(side_.axis)[n];
    const int along = tangents_of(side_.axis)[1 - n];
    const auto weight = [&](const Index3& at) { return ports_[nodes_.place_of(at)].weight; };
    const auto jump = [&](const Index3& at) {
      const Index3 inner = side_.inside(at);
      const double held = 0.5 * (weight(at) + weight(upper_end(nodes_, at, along)));
      return (*outside.field[n])[at] - std::lerp(start.B[component][inner], B[component][inner], held);
    };
    add_sheet(side_, component, 1, jump, J);
  }
  std::vector<Tangential> changes;
  changes.reserve(ports_.size());
  for_each_index(nodes_, [&](const Index3& at) {
    const std::ptrdiff_t place = nodes_.place_of(at);
    changes.push_back(field_change(ports_[place], p[at], flux_[place], field_at_node(outside, side_, at),
                                   field_inside(start.B, side_, at), field_inside(B, side_, at)));
  });
  add_sheets([&](int n, std::ptrdiff_t place, const Index3& /*at*/) { return changes[place][n]; }, J);
}

void OpenStage::add_current_change(const NodeField& before, const NodeField& after, EdgeField& J) const {
  add_sheets([&](int n, std::ptrdiff_t place,
                 const Index3& at) { return ports_[place].dashpot.field(n, after[at] - before[at], {}); },
             J);
}

double OpenStage::expansion(const NodeField& p, const EdgeField& u, const Index3& at) const {
  const std::ptrdiff_t place = nodes_.place_of(at);
  const Port& port = ports_[place];
  const double leaving = port.speed + port.dashpot.speed(p[at] - port.p, flux_[place]);
  const double inside = side_.outward * u[side_.axis][side_.inside(at)];
  return stage_.dt * inverse_width_[place] * (std::lerp(inner_speed_[place], leaving, port.weight) - inside);
}

void OpenStage::linearise(const NodeField& p, const EdgeField& u) {
  enthalpy_.clear();
  inner_speed_.clear();
  for_each_index(nodes_, [&](const Index3& at) {
    inner_speed_.push_back(side_.outward * u[side_.axis][side_.inside(at)]);
    enthalpy_.push_back(stage_.fluid.law.enthalpy(stage_.start.rho[at], std::max(p[at], 0.0)));
  });
}

// The second term is the work of the pressure on the outer edge, whose kinetic energy the node holds.
void OpenStage::add_energy(const NodeField& p, const EdgeField& u, NodeField& energy) const {
  const int axis = side_.axis;
  for_each_index(p.grid().box().plane(axis, side_.node), [&](const Index3& at) {
    const Index3 inner = side_.inside(at);
    energy[at] -= enthalpy_[nodes_.place_of(at)] * expansion(p, u, at) +
                  stage_.dt * u[axis][inner] * edge_gradient(p, axis, inner);
  });
}

void OpenStage::add_mass(const NodeField& rho, const NodeField& p, const EdgeField& u,
                         NodeField& gain) const {
  const State& start = stage_.step_start;
  const auto outside = outside_of(start, side_.number());
  for_each_index(outside.rho.own(), [&](const Index3& at) {
    gain[at] += (rho[at] + gain[at]) * std::expm1(-expansion(p, u, at));
    // Gas that enters is that from outside, or the heat that the side gains would never leave it.
    const std::ptrdiff_t place = nodes_.place_of(at);
    const double inflow = std::max(-outside.speed[at], 0.0) * ports_[place].weight;
    const double wanted = compressed(stage_.fluid.law, outside.rho[at], start.p[at], p[at]);
    gain[at] -= (wanted - rho[at] - gain[at]) * std::expm1(-0.5 * inverse_width_[place] * stage_.dt * inflow);
  });
}

void OpenStage::for_each_yield(const std::function<void(const Index3&, double)>& use) const {
  for_each_index(nodes_, [&](const Index3& at) {
    const std::ptrdiff_t place = nodes_.place_of(at);
    use(at, stage_.dt * inverse_width_[place] * ports_[place].weight * ports_[place].dashpot.yield);
  });
}

void OpenStage::add_strain(const FieldProduct& product, const EdgeField& v, NodeField& strain) {
  find_flux(side_, product, v, flux_change_);
  const Array& normal = v[side_.axis];
  for_each_index(nodes_, [&](const Index3& at) {
    const std::ptrdiff_t place = nodes_.place_of(at);
    const Port& port = ports_[place];
    strain[at] += inverse_width_[place] * (port.weight * port.dashpot.crossed(flux_change_[place]) -
                                           side_.outward * normal[side_.inside(at)]);
  });
}

void OpenStage::add_resistance(double dt, const NodeField* tension, EdgeField& J) const {
  add_sheets(
      [&](int n, std::ptrdiff_t place, const Index3& at) {
        const double dp = tension != nullptr ? -dt * (*tension)[at] : 0;
        return -ports_[place].dashpot.field(n, dp, flux_change_[place]) / dt;
      },
      J);
}

}  // namespace fvfeec
