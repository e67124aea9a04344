#include "options/physics/physics_checks.hpp"

#include <fmt/format.h>

#include "terms/sources/stirring_modes.hpp"

namespace fvfeec {
namespace {

constexpr std::string_view kImexOnly = "is for -scheme imex only";

/// A zero is let through, so that the command line can take back what a file has set.
void refuse_unless_zero(const Formula& formula, std::string_view reason) {
  if (!formula.is_zero()) formula.option().refuse(reason);
}

void refuse_if_given(const GivenOptions& given, const std::string& name, std::string_view reason) {
  if (given.contains(name) && !is_off(given.at(name))) given.at(name).refuse(reason);
}

void check_ideal_gas(const GivenOptions& given) {
  refuse_if_given(given, "sound_speed",
                  "is for -eos isothermal; that of an ideal gas follows from -p and -rho");
  if (given.contains("rho") && given.contains("p")) {
    refuse_if_given(given, "temperature",
                    fmt::format("takes the place of -rho or -p, but both are given ({}, {})",
                                given.at("rho").origin, given.at("p").origin));
  }
}

void check_isothermal_gas(const GivenOptions& given, const Config& config) {
  const Problem& problem = config.problem;
  const auto since = [](std::string_view cause) {
    return fmt::format("has no meaning under -eos isothermal, since {}", cause);
  };
  const std::string pressure = since("the pressure is rho c^2");
  const std::string heat = since("-sound_speed fixes the temperature");
  refuse_if_given(given, "p", pressure + "; give -rho and -sound_speed");
  refuse_if_given(given, "p_floor", pressure + "; give -rho_floor");
  refuse_if_given(given, "temperature", heat);
  refuse_if_given(given, "prandtl", heat);
  if (config.gas.conductivity > 0 || problem.conductivity.given())
    refuse_if_given(given, "conductivity", heat);
  refuse_unless_zero(problem.parallel_conductivity, heat);
  refuse_unless_zero(problem.heating, heat);
  for (std::size_t side = 0; side < kSideNames.size(); ++side) {
    const std::string_view name = kSideNames[side];
    refuse_if_given(given, fmt::format("wall_temperature_{}", name), heat);
    refuse_unless_zero(problem.sides[side].heat_flux, heat);
    refuse_if_given(given, fmt::format("fixed_p_{}", name),
                    fmt::format("{}; give -fixed_rho_{}", pressure, name));
  }
}

void check_theta(const GivenOptions& given, const Config& config) {
  const Problem& problem = config.problem;
  if (config.gas.isothermal) given.at("eos").refuse(fmt::format("isothermal {}", kImexOnly));
  if (problem.rotation != Real3{}) given.at("rotation").refuse(kImexOnly);
  refuse_unless_zero(problem.parallel_conductivity, kImexOnly);
  refuse_unless_zero(problem.drag, kImexOnly);
  for (const auto& [name, diffusivity] : problem.diffusivities) refuse_unless_zero(diffusivity, kImexOnly);
  for (const Formula& component : problem.electric_field) refuse_unless_zero(component, kImexOnly);
  refuse_unless_zero(problem.resistivity, fmt::format("one that is not constant {}", kImexOnly));
  const auto& [gx, gy, gz] = problem.acceleration;
  for (const Formula& formula : {problem.viscosity, problem.conductivity, problem.heating, gx, gy, gz}) {
    if (!formula.uses_state()) continue;
    formula.option().refuse(fmt::format("uses {}, and a formula of the state {}",
                                        formula.state_inputs().front().name, kImexOnly));
  }
}

void check_hydrostatic(const Config& config) {
  for (int axis = 0; axis < 3; ++axis) {
    const Formula& gravity = config.problem.acceleration[axis];
    if (!config.grid.active(axis) || !gravity.uses_state()) continue;
    gravity.option().refuse(fmt::format("uses {}, and -hydrostatic cannot balance a formula of the state",
                                        gravity.state_inputs().front().name));
  }
}

void check_stirring(const GivenOptions& given, Config& config) {
  const Stir& stir = config.problem.stir;
  const bool is_taken_back = given.contains("stir_power") && stir.power == 0;
  const auto first = given.lower_bound("stir_");
  if (is_taken_back || first == given.end() || !first->first.starts_with("stir_")) return;
  const GivenOption& option = stir.power > 0 ? given.at("stir_power") : first->second;
  if (config.scheme.integrator == Integrator::theta) option.refuse(kImexOnly);
  if (stir.power == 0) {
    config.warnings.push_back(option.label() + ": has no effect without -stir_power");
  } else if (const auto obstacle = StirringModes::find_obstacle(stir, config.grid)) {
    const auto blamed = given.find(obstacle->option);
    (blamed != given.end() ? blamed->second : GivenOption{obstacle->option, "", ""}).refuse(obstacle->reason);
  } else if (stir.compressive == 1 && stir.helicity != 0) {
    given.at("stir_helicity")
        .refuse("has no meaning with -stir_compressive 1, since such a force has no curl");
  }
}

}  // namespace

void check_physics(const GivenOptions& given, Config& config) {
  if (config.scheme.integrator == Integrator::theta) check_theta(given, config);
  config.gas.isothermal ? check_isothermal_gas(given, config) : check_ideal_gas(given);
  if (config.problem.hydrostatic) check_hydrostatic(config);
  check_stirring(given, config);
}

}  // namespace fvfeec
