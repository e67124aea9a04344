#include "sides/stage_sides.hpp"

#include "mesh/halo.hpp"
#include "sides/conducting.hpp"
#include "sides/open/side_mass.hpp"
#include "sides/side_field.hpp"
#include "sides/tally.hpp"

namespace fvfeec {

StageSides::StageSides(const Stage& stage) : stage_(stage) {
  for (const auto& condition : stage.start.grid().conditions()) {
    if (auto part = condition->begin_stage(stage)) parts_.push_back({condition->side(), std::move(part)});
  }
}

template <class Visit>
void StageSides::for_each_node(const Visit& visit) const {
  for (const Part& part : parts_)
    for_each_index(stage_.start.grid().box(1).plane(part.side.axis, part.side.node), visit);
}

void StageSides::follow(const FieldProduct& product, const EdgeField& u) {
  for (const Part& part : parts_) part.stage->follow(product, u);
}

void StageSides::close_current(const FaceField& B, const NodeField& p, EdgeField& J) const {
  for (const Part& part : parts_) part.stage->add_current(B, p, J);
  add_held_current(stage_.given, stage_.step_start, B, 1, 1, J);
  clear_conducting_sides(J);
  fill_beyond_boundaries(1, J);
}

EdgeField StageSides::current_change(const NodeField& before, const NodeField& after) const {
  EdgeField J(before.grid());
  J.fill(0);
  for (const Part& part : parts_) part.stage->add_current_change(before, after, J);
  clear_conducting_sides(J);
  fill_beyond_boundaries(1, J);
  return J;
}

void StageSides::linearise(const NodeField& p, const EdgeField& u) {
  for (const Part& part : parts_) part.stage->linearise(p, u);
}

void StageSides::add_energy(const NodeField& p, const EdgeField& u, NodeField& energy,
                            Budget::Amounts* entered) const {
  for (const Part& part : parts_)
    count_change(part.side, energy, entered, [&] { part.stage->add_energy(p, u, energy); });
}

NodeField StageSides::find_mass(const NodeField& p, const EdgeField& wind, const EdgeField& u,
                                Budget& entered) const {
  const double share = stage_.expands ? 0 : implicit_share(p.grid().spec(), stage_.seen, stage_.whole_dt);
  NodeField gain = find_compression(stage_.step_start.rho, u, -share * stage_.dt, entered);
  for (const Part& part : parts_)
    count_mass(part.side, gain, u, entered, [&] { part.stage->add_mass(stage_.start.rho, p, wind, gain); });
  return gain;
}

void StageSides::add_mass(const NodeField& p, const EdgeField& wind, const EdgeField& u,
                          Conserved& state) const {
  NodeField gain = find_mass(p, wind, u, state.entered);
  exchange_mass(gain, u, state);
  fill_ghosts(kGhostWidth, {state.rho});
}

void StageSides::for_each_yield(const std::function<void(const Index3&, double)>& use) const {
  for (const Part& part : parts_) part.stage->for_each_yield(use);
}

NodeField StageSides::find_strain(const FieldProduct& product, const EdgeField& v) {
  NodeField strain(v.grid());
  for_each_node([&](const Index3& at) { strain[at] = 0; });
  for (const Part& part : parts_) part.stage->add_strain(product, v, strain);
  return strain;
}

void StageSides::find_tension(const FieldProduct& product, const EdgeField& v, const NodeField* modulus,
                              NodeField* tension) {
  const NodeField strain = find_strain(product, v);
  if (modulus == nullptr) return;
  const Grid& grid = v.grid();
  for (const Part& part : parts_)
    compute(grid, grid.box(1).plane(part.side.axis, part.side.node),
            set(*tension, *modulus * (div(v) + strain)));
}

void StageSides::add_resistance(double dt, const NodeField* tension, EdgeField& J) const {
  for (const Part& part : parts_) part.stage->add_resistance(dt, tension, J);
}

void StageSides::add_pressure(const FieldProduct& product, const EdgeField& v, const NodeField& modulus,
                              NodeField& p) {
  NodeField strain = find_strain(product, v);
  for_each_node([&](const Index3& at) { p[at] -= stage_.dt * modulus[at] * std::exchange(strain[at], 0); });
}

}  // namespace fvfeec
