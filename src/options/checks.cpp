#include "options/checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formula/limits.hpp"
#include "mesh/decomposition.hpp"

namespace fvfeec {
namespace {

class Checker {
 public:
  Checker(const GivenOptions& given, Config& config) : given_(given), config_(config) {}

  void box() const {
    const GridSpec& grid = config_.grid;
    for (int axis = 0; axis < 3; ++axis) {
      const char name = kAxisNames[axis];
      if (!grid.periodic(axis) && grid.cells[axis] < kGhostWidth) {
        option(fmt::format("bc_{}", name))
            .refuse(
                fmt::format("an axis that is not periodic needs at least {} cells, but -grid has {} along {}",
                            kGhostWidth, grid.cells[axis], name));
      }
      const double reach = std::max(std::abs(grid.lower[axis]), std::abs(grid.upper[axis]));
      if (reach > 1e100 || grid.spacing(axis) < std::max(1e-100, 1e-12 * reach)) {
        option("domain").refuse(fmt::format(
            "double precision cannot resolve cells of width {:g} at {} = {:g}; shift or rescale the box",
            grid.spacing(axis), name, reach));
      }
    }
    if (config_.output.helicity && !grid.all_periodic())
      option("helicity").refuse("needs a box that is periodic along all axes");
  }

  void conduction() const {
    if (given_.contains("prandtl") && !is_off(option("prandtl")) && !config_.is_viscous()) {
      warn("prandtl", "gives no heat conduction without -viscosity");
    }
    if (!std::isfinite(config_.gas.conductivity))
      option("prandtl").refuse("gives a conductivity that is not finite");
    for (const auto& [name, entry] : given_) {
      if (name.starts_with("wall_temperature_") && !config_.conducts_heat()) {
        warn(name, "no heat flows to the wall without -conductivity, or -prandtl and -viscosity");
      }
      if (name.starts_with("wall_heat_flux_") && !config_.conducts_heat()) {
        warn(name, "no heat flows on from the wall without -conductivity, or -prandtl and -viscosity");
      }
    }
  }

  void insulation() const {
    for (int side = 0; side < std::ssize(kSideNames); ++side) {
      const SideTraits traits = config_.grid.boundary[side / 2][side % 2].traits();
      if (traits.sticky && traits.holds_field && !config_.is_resistive()) {
        warn(
            fmt::format("wall_field_{}", kSideNames[side]),
            "an insulating noslip wall acts as a conducting one without -resistivity, since the field cannot "
            "slip through the gas that sticks to it");
      }
    }
  }

  /// A field enters through a fixed side only with moving gas, or by resistivity.
  void fixed_fields() const {
    const Problem& problem = config_.problem;
    if (config_.is_resistive() || problem.initial_file || !std::ranges::all_of(problem.u, &Formula::is_zero))
      return;
    for (const SideFormulas& side : problem.sides) {
      if (!std::ranges::all_of(side.velocity, &Formula::is_zero)) continue;
      for (const Formula& field : side.field) {
        if (field.given())
          warn(field.option().name,
               "cannot enter gas that rests on the side; give that a velocity, or add -resistivity");
      }
    }
  }

  void scheme(const OptionTable& table) const {
    const Method& method = config_.scheme.method;
    const bool theta = config_.scheme.integrator == Integrator::theta;
    for (const Option& entry : table.options()) {
      if (entry.theta_only && !theta && given_.contains(entry.name)) {
        option(entry.name).refuse("has no meaning under -scheme imex; remove it, or add -scheme theta");
      }
    }
    if (theta && method.reconstruction == Reconstruction::koren)
      option("reconstruction").refuse("koren is for -scheme imex only");
    if (!theta && method.reconstruction == Reconstruction::feec)
      option("reconstruction").refuse("feec is for -scheme theta only");
    if (method.flux == Flux::upwind && given_.contains("rusanov_speed")) {
      option("rusanov_speed").refuse("has no meaning under -flux upwind");
    }
    if (theta && method.outer_iterations == kAutomaticRounds)
      option("outer_iterations").refuse("auto is for -scheme imex only");
    if (theta && method.energy == Energy::gas) option("energy").refuse("gas is for -scheme imex only");
  }

  void stability() const {
    const Scheme& scheme = config_.scheme;
    if (scheme.fixed_dt) {
      for (const char* name : {"cfl", "dt_speed", "dt_max"}) {
        if (option(name).precedence > option("dt").precedence) {
          warn(name,
               fmt::format("has no effect, since {} fixes the step; add -dt off", option("dt").label()));
        }
      }
      return;
    }
    const bool follows_flow = scheme.dt_speed == Speed::flow || scheme.dt_speed == Speed::automatic;
    if (scheme.integrator == Integrator::imex) {
      if (follows_flow && scheme.cfl >= 0.8) warn("cfl", "-scheme imex is linearly unstable from 0.8 up");
      return;
    }
    if (follows_flow && scheme.cfl > 1) warn("cfl", "convection is explicit, and unstable above 1");
    for (const auto& [name, theta] :
         {std::pair{"theta_b", scheme.method.theta_b}, std::pair{"theta_p", scheme.method.theta_p}}) {
      if (theta >= 0.5 && theta <= 0.65 && scheme.cfl >= 0.8) {
        warn(name, fmt::format("theta = {:g} with -cfl {:g} is linearly unstable in a mean flow; raise theta "
                               "above 0.65, or lower -cfl",
                               theta, scheme.cfl));
        return;
      }
      if (theta < 0.5 && scheme.dt_speed != Speed::mhd) {
        warn(name,
             fmt::format("theta = {:g} is unstable unless dt resolves the waves; add -dt_speed mhd", theta));
        return;
      }
    }
  }

  /// The rows of the manual's known faults that the options alone show.
  void known_faults() const {
    const GridSpec& grid = config_.grid;
    const Problem& problem = config_.problem;
    const Scheme& scheme = config_.scheme;
    for (int axis = 0; axis < 3; ++axis) {
      const bool atmosphere = !grid.periodic(axis) && !problem.acceleration[axis].is_zero() &&
                              (problem.hydrostatic || problem.u[axis].is_zero());
      if (atmosphere && scheme.integrator == Integrator::theta && scheme.method.flux == Flux::rusanov)
        warn("scheme", "a perturbed atmosphere is unstable under the Rusanov flux; add -flux upwind");
    }
  }

  void snapshots() const {
    const OutputPlan& output = config_.output;
    const double t_end = config_.stop.t_end;
    const double regular = output.snapshot_dt ? std::ceil(t_end / *output.snapshot_dt * (1 - 1e-12)) : 1;
    const double count = 1 + regular + static_cast<double>(output.snapshot_times.size());
    if (count > limits::kSnapshots) {
      option(regular > limits::kSnapshots / 2 ? "output_dt" : "output_times")
          .refuse(fmt::format("asks for {:.6g} snapshots, and the limit is {:g}", count, limits::kSnapshots));
    }
    if (!output.snapshot_times.empty() && output.snapshot_times.back() > t_end * (1 + 1e-12)) {
      warn("output_times", fmt::format("times after -t_end {:g} are not reached", t_end));
    }
  }

  void formulas() const {
    const Problem& problem = config_.problem;
    std::vector<Formula> all = problem.scalars;
    all.insert(all.end(), {problem.rho, problem.p, problem.temperature, problem.heating, problem.viscosity,
                           problem.resistivity, problem.conductivity, problem.parallel_conductivity,
                           problem.drag, problem.sound_speed});
    for (const auto& [name, formula] : problem.diffusivities) all.push_back(formula);
    for (const auto& [option, formula] : problem.other_sources) all.push_back(formula);
    for (const auto* vector :
         {&problem.u, &problem.b, &problem.a, &problem.acceleration, &problem.electric_field}) {
      all.insert(all.end(), vector->begin(), vector->end());
    }
    for (const SideFormulas& side : problem.sides) {
      all.insert(all.end(), {side.temperature, side.heat_flux, side.p, side.rho});
      for (const auto* vector : {&side.velocity, &side.field})
        all.insert(all.end(), vector->begin(), vector->end());
      for (const auto& [name, formula] : side.scalars) all.push_back(formula);
    }
    for (int axis = 0; axis < 3; ++axis) {
      const auto user = std::ranges::find_if(all, [&](const Formula& formula) { return formula.uses(axis); });
      if (config_.grid.active(axis) || user == all.end()) continue;
      warn(user->option().name,
           fmt::format("uses {0}, along which -grid has one cell: {0} is {1:g}, and nothing varies along it",
                       kAxisNames[axis], config_.grid.coordinate(axis, 0)));
    }
  }

 private:
  GivenOption option(const std::string& name) const {
    return given_.contains(name) ? given_.at(name) : GivenOption{name, "", ""};
  }
  void warn(const std::string& name, const std::string& reason) const {
    config_.warnings.push_back(option(name).label() + ": " + reason);
  }

  const GivenOptions& given_;
  Config& config_;
};

}  // namespace

void check_consistency(const OptionTable& table, const GivenOptions& given, Config& config) {
  const Checker check(given, config);
  check.box();
  check.conduction();
  check.insulation();
  check.fixed_fields();
  check.scheme(table);
  check.stability();
  check.known_faults();
  check.snapshots();
  check.formulas();
}

}  // namespace fvfeec
