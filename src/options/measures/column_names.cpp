#include "options/measures/column_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "formula/text.hpp"

namespace fvfeec {
namespace {

std::vector<std::string> budget_names_with(const std::vector<std::string_view>& sides) {
  std::vector<std::string> names;
  for (const std::string_view side : sides)
    names.insert(names.end(), {fmt::format("mass_flux_{}", side), fmt::format("energy_flux_{}", side)});
  names.insert(names.end(), {"mass_source", "energy_source"});
  return names;
}

}  // namespace

std::vector<std::string> budget_column_names(const GridSpec& spec) {
  std::vector<std::string_view> sides;
  for (int side = 0; side < std::ssize(kSideNames); ++side) {
    if (!spec.periodic(side / 2)) sides.push_back(kSideNames[side]);
  }
  return budget_names_with(sides);
}

bool solves_diffusion(const Config& config) {
  const Problem& problem = config.problem;
  return config.scheme.integrator == Integrator::imex &&
         (config.conducts_heat() || !problem.diffusivities.empty());
}

std::vector<std::string> further_column_names(const Config& config) {
  std::vector<std::string> names;
  if (config.output.helicity) names.emplace_back(kHelicityColumn);
  names.emplace_back(kLeftoverColumn);
  std::ranges::copy(budget_column_names(config.grid), std::back_inserter(names));
  if (solves_diffusion(config)) names.emplace_back(kDiffusionColumn);
  if (config.grid.is_curved()) names.emplace_back(kAngularMomentumColumn);
  return names;
}

bool is_built_in_column(const std::string& name) {
  return name == kHelicityColumn || name == kLeftoverColumn || name == kDiffusionColumn ||
         std::ranges::count(text::split(kLeadingColumns, ","), name) > 0 ||
         std::ranges::count(budget_names_with({kSideNames.begin(), kSideNames.end()}), name) > 0;
}

std::vector<std::string> probe_column_names(const Probe& probe, const std::vector<std::string>& scalars) {
  std::vector<std::string> names;
  for (const char* variable : {"rho", "p", "T", "ux", "uy", "uz", "bx", "by", "bz"})
    names.push_back(fmt::format("{}_{}", probe.name, variable));
  // T is the one name of these that a scalar may have too.
  for (const std::string& scalar : scalars)
    names.push_back(fmt::format("{}_{}", probe.name, scalar == "T" ? "scalar_T" : scalar));
  return names;
}

std::vector<std::string> user_column_names(const Config& config) {
  std::vector<std::string> names;
  for (const ReducedColumn& column : config.measures.reduced) names.push_back(column.name);
  for (const Probe& probe : config.measures.probes)
    std::ranges::copy(probe_column_names(probe, config.scalar_names), std::back_inserter(names));
  for (const DerivedColumn& column : config.measures.derived) names.push_back(column.name);
  return names;
}

}  // namespace fvfeec
