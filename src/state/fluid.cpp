#include "state/fluid.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "parallel/error.hpp"
#include "state/state.hpp"

namespace fvfeec {
namespace {

/// Calls `visit(name, coefficient)`.
template <class FluidType, class Visit>
void for_each_coefficient(FluidType& fluid, const Visit& visit) {
  visit("viscosity", fluid.viscosity);
  visit("conductivity", fluid.conductivity);
  visit("resistivity", fluid.resistivity);
  visit("parallel conductivity", fluid.parallel_conductivity);
  visit("drag", fluid.drag);
  visit("sound speed", fluid.sound_speed);
  for (auto& diffusivity : fluid.diffusivities) visit("diffusivity", diffusivity);
}

void check(const char* name, const Coefficient& coefficient, double time) {
  if (!(coefficient.least() >= 0))
    throw RunError(fmt::format("the {} is negative or not finite at t = {:.9g}", name, time));
}

}  // namespace

Fluid::Fluid(const Gas& gas, const Sources& sources, const State& state, double time) : Fluid(gas) {
  if (sources.viscosity) viscosity = Coefficient(*sources.viscosity, state, time);
  if (sources.conductivity) conductivity = Coefficient(*sources.conductivity, state, time);
  if (sources.resistivity) resistivity = Coefficient(*sources.resistivity, state, time);
  parallel_conductivity = Coefficient(sources.parallel_conductivity, state, time);
  drag = Coefficient(sources.drag, state, time);
  sound_speed = Coefficient(sources.sound_speed, state, time);
  if (sources.heating.of_gas) heating = sources.heating;
  if (sources.diffusivities.empty()) return;
  for (const std::string& name : state.scalar_names) {
    const auto given = sources.diffusivities.find(name);
    diffusivities.emplace_back(given == sources.diffusivities.end() ? Source{} : given->second, state, time);
  }
}

std::vector<const Coefficient*> Fluid::coefficients() const {
  std::vector<const Coefficient*> all;
  for_each_coefficient(*this, [&](const char* /*name*/, const Coefficient& one) { all.push_back(&one); });
  return all;
}

bool Fluid::depends_on_state() const {
  return heating || std::ranges::any_of(coefficients(), [](const Coefficient* coefficient) {
           return coefficient->source().kind() == Source::Kind::of_state;
         });
}

void Fluid::update(const State& state, double time) {
  for_each_coefficient(*this, [&](const char* name, Coefficient& coefficient) {
    coefficient.update(state, time);
    check(name, coefficient, time);
  });
}

void Fluid::move_to(const State& state, double time) {
  for_each_coefficient(*this, [&](const char* name, Coefficient& coefficient) {
    if (coefficient.source().kind() != Source::Kind::field) return;
    coefficient.update(state, time);
    check(name, coefficient, time);
  });
}

bool Fluid::follow(const State& state, double time, double part, double tolerance) {
  bool moved = false;
  for_each_coefficient(*this, [&](const char* name, Coefficient& coefficient) {
    const bool of_heat = &coefficient == &conductivity || &coefficient == &parallel_conductivity;
    if (of_heat && coefficient.source().of_gas) return;
    moved = coefficient.follow(state, time, part, tolerance) || moved;
    check(name, coefficient, time);
  });
  return moved;
}

}  // namespace fvfeec
