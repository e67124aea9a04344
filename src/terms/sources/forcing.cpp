#include "terms/sources/forcing.hpp"

#include <algorithm>

#include "derham/complex.hpp"
#include "kernel/loop.hpp"
#include "sides/tally.hpp"
#include "terms/sources/body_force.hpp"
#include "terms/sources/centrifugal_force.hpp"
#include "terms/sources/coefficient_watch.hpp"
#include "terms/sources/kinds.hpp"
#include "terms/sources/stirring.hpp"

namespace fvfeec {

void Forcing::add_others(const Sources& sources, const State& state, double time) {
  if (const auto& e = sources.electric_field; e[0] || e[1] || e[2]) {
    auto field = std::make_unique<AppliedField>(e, state, time);
    applied_field_ = &field->values();
    terms_.push_back(std::move(field));
  }
  if (sources.rotation != Real3{}) {
    auto rotation = std::make_unique<Rotation>(sources.rotation, state);
    rotation_ = rotation.get();
    terms_.push_back(std::move(rotation));
  }
  const auto watch = [&](const std::string& name, const std::optional<Source>& source) {
    if (source && source->depends_on_time)
      terms_.push_back(std::make_unique<CoefficientWatch>(name, *source, state));
  };
  watch("viscosity", sources.viscosity);
  watch("conductivity", sources.conductivity);
  watch("resistivity", sources.resistivity);
  watch("parallel_conductivity", sources.parallel_conductivity);
  watch("drag", sources.drag);
  watch("sound_speed", sources.sound_speed);
  for (const auto& [name, diffusivity] : sources.diffusivities) watch("diffusivity_" + name, diffusivity);
}

Forcing::Forcing(Sources sources, const State& state, double time) : stirs_(sources.stir.power > 0) {
  add_others(sources, state, time);
  if (const auto& g = sources.acceleration; g[0] || g[1] || g[2]) {
    auto force = std::make_unique<BodyForce>(g, state, time);
    acceleration_ = &force->acceleration();
    terms_.push_back(std::move(force));
  }
  if (state.grid().spec().is_curved()) {
    auto force = std::make_unique<CentrifugalForce>(state, acceleration_);
    borne_ = &force->borne();
    terms_.push_back(std::move(force));
  }
  for (const SourceKind& kind : source_kinds()) {
    if (const Source& strength = sources.named(kind.option))
      terms_.push_back(kind.make(strength, state, time));
  }
  if (sources.stir.power > 0) terms_.push_back(std::make_unique<Stirring>(sources.stir, state));
}

void Forcing::begin_step(double time) {
  for (const auto& term : terms_) term->begin_step(time);
}

SourceRates Forcing::rates(const GasLaw& law, double wave_rate) const {
  // Runaway cooling must reach its fault, and not creep towards it for ever.
  constexpr double kMostOverWaves = 1000;
  SourceRates rates;
  for (const auto& term : terms_) term->add_rates(law, rates);
  rates.heating = std::min(rates.heating, kMostOverWaves * wave_rate);
  return rates;
}

void Forcing::add_explicit(const Flow& flow, double dt, Conserved& out) {
  if (terms_.empty()) return;
  const double mass = local_integral(out.rho);
  const double energy = local_integral(out.energy);
  for (const auto& term : terms_) term->add_explicit(flow, dt, out);
  out.entered.mass[Budget::kSources] += local_integral(out.rho) - mass;
  out.entered.energy[Budget::kSources] += local_integral(out.energy) - energy;
}

void Forcing::move_to(double time) {
  for (const auto& term : terms_) term->move_to(time);
}

bool Forcing::depends_on_state() const {
  return std::ranges::any_of(terms_, [](const auto& term) { return term->depends_on_state(); });
}

void Forcing::follow(const State& stage, double time) {
  for (const auto& term : terms_) term->follow(stage, time);
}

std::optional<EdgeField> Forcing::accelerate(const Conserved& state, double dt) const {
  if (acceleration_ == nullptr) return std::nullopt;
  const Grid& grid = state.grid();
  EdgeField m(grid);
  if (borne_ == nullptr) {
    compute(grid, grid.box(1), set(m, state.m + dt * to_edges(state.rho) * *acceleration_));
  } else {
    compute<Grids::mapped>(grid, grid.box(1),
                           set(m, state.m + dt * to_edges(state.rho) * (*acceleration_ - *borne_)));
  }
  return m;
}

void Forcing::add_heat(double dt, NodeField& energy) const {
  for (const auto& term : terms_) term->add_heat(dt, energy);
}

void Forcing::count_heat(double dt, Conserved& out) const {
  if (terms_.empty()) return;
  NodeField heat(out.grid());
  heat.fill(0);
  add_heat(dt, heat);
  out.entered.energy[Budget::kSources] += local_integral(heat);
}

bool Forcing::depends_on_time() const {
  return std::ranges::any_of(terms_, [](const auto& term) { return term->depends_on_time(); });
}

void Forcing::mark() {
  for (const auto& term : terms_) term->mark();
}

SourceChanges Forcing::changes() const {
  SourceChanges changes;
  for (const auto& term : terms_) term->find_change(changes);
  return changes;
}

}  // namespace fvfeec
