// The options that describe the gas, its initial state and what acts on it.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "formula/text.hpp"
#include "options/option_table.hpp"
#include "terms/sources/kinds.hpp"

namespace fvfeec {
namespace {

void read_scalar(const GivenOption& option, FormulaBook& book, Config& config) {
  const std::size_t index =
      add_scalar(option.name.substr(std::string_view("scalar_").size()), option, config);
  config.problem.scalars[index] = book.compile(option);
}

void read_exact(const GivenOption& option, FormulaBook& book, Config& config) {
  const std::string name = option.name.substr(std::string_view("exact_").size());
  std::vector<std::string> known(kVariableNames.begin(), kVariableNames.end());
  known.insert(known.end(), config.scalar_names.begin(), config.scalar_names.end());
  if (std::ranges::count(known, name) == 0) {
    option.refuse(fmt::format("unknown variable: it must be {} or a scalar{}",
                              fmt::join(kVariableNames, ", "), text::suggestion(name, known, "-exact_")));
  }
  config.problem.exact.emplace_back(name, book.compile(option));
}

}  // namespace

void OptionTable::declare_gas() {
  Gas& gas = config_.gas;
  start_group("Gas", Record::physics);
  number("gamma", gas.gamma, Range::above(1), "Ratio of specific heats.").by_default("5/3");
  number("cv", gas.cv, Range::above(0), "Specific heat at constant volume.");
  number("viscosity", gas.viscosity, Range::at_least(0), "Dynamic viscosity, mu.");
  number("resistivity", gas.resistivity, Range::at_least(0), "Magnetic diffusivity, eta.");
  number("conductivity", gas.conductivity, Range::at_least(0), "Heat conductivity, kappa.").shown_if([this] {
    return !prandtl_;
  });
  number("prandtl", prandtl_, Range::above(0), "In place of -conductivity: kappa = mu gamma cv/Pr.")
      .then([this, &gas] {
        if (prandtl_) gas.conductivity = gas.viscosity * GasLaw(gas).cp() / *prandtl_;
      });
}

void OptionTable::declare_initial_state() {
  Problem& problem = config_.problem;
  start_group("Initial state", Record::setting);
  add({.name = "let_NAME",
       .argument = "FORMULA",
       .help = "Names a constant or a formula, for use in any number or formula, in any order.",
       .show = [this] {
         Lines lines;
         for (const GivenOption& let : book_.lets()) lines.push_back({let.name, let.value});
         return lines;
       }});
  formula("rho", problem.rho, "Density.").by_default("required");
  formula("p", problem.p, "Gas pressure.").by_default("required");
  for (int axis = 0; axis < 3; ++axis) {
    formula(fmt::format("u{}", kAxisNames[axis]), problem.u[axis],
            fmt::format("Velocity along {}.", kAxisNames[axis]));
  }
  for (int axis = 0; axis < 3; ++axis) {
    formula(fmt::format("b{}", kAxisNames[axis]), problem.b[axis],
            fmt::format("Magnetic field along {}.{}", kAxisNames[axis],
                        axis > 0 ? "" : " B = b + curl a, and b must have no divergence on the grid."));
  }
  for (int axis = 0; axis < 3; ++axis) {
    formula(fmt::format("a{}", kAxisNames[axis]), problem.a[axis],
            fmt::format("Vector potential along {}.", kAxisNames[axis]));
  }
  add({.name = "scalar_NAME",
       .argument = "FORMULA",
       .help = "A passive scalar, per mass. Snapshots hold it as /NAME.",
       .rule = [&](const GivenOption& option) { read_scalar(option, book_, config_); },
       .show =
           [&] {
             Lines lines;
             for (const Formula& scalar : problem.scalars) {
               if (scalar.given()) lines.push_back({scalar.option().name, scalar.option().value});
             }
             return lines;
           }});
  flag("hydrostatic", problem.hydrostatic,
       "Computes the pressure that balances gravity on the grid. -p gives its value at the top.");
  add({.name = "initial_file",
       .argument = "FILE",
       .help = "Takes the fields that an HDF5 file in the snapshot layout holds, from any grid, in place of "
               "their formulas.",
       .syntax = Syntax::path,
       .rule = [&](const GivenOption& option) { problem.initial_file = option; },
       .show =
           [&] {
             return problem.initial_file ? Lines{{"initial_file", problem.initial_file->value}} : Lines();
           }});
}

void OptionTable::declare_forcing() {
  Problem& problem = config_.problem;
  start_group("Sources and exact solutions", Record::physics);
  for (int axis = 0; axis < 3; ++axis) {
    formula(fmt::format("g{}", kAxisNames[axis]), problem.acceleration[axis],
            fmt::format("Acceleration along {}.", kAxisNames[axis]));
  }
  for (const SourceKind& kind : source_kinds()) formula(kind.option, problem.source(kind.option), kind.help);
  add({.name = "exact_VARIABLE",
       .argument = "FORMULA",
       .help = "The exact rho, p, ux, uy, uz, bx, by, bz or scalar. The L1, L2 and Linf errors at the end go "
               "into summary.json.",
       .members = {kVariableNames.begin(), kVariableNames.end()},
       .rule = [&](const GivenOption& option) { read_exact(option, book_, config_); },
       .show =
           [&] {
             Lines lines;
             for (const auto& [name, exact] : problem.exact)
               lines.push_back({"exact_" + name, exact.option().value});
             return lines;
           }})
      .recorded(Record::setting);
}

}  // namespace fvfeec
