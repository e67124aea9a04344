// The options that describe the gas, its initial state and what acts on it.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "formula/table.hpp"
#include "formula/text.hpp"
#include "options/option_table.hpp"
#include "terms/sources/kinds.hpp"

namespace fvfeec {
namespace {

void read_scalar(const GivenOption& option, FormulaBook& book, Config& config) {
  const std::size_t index = add_scalar(option.name.substr(kScalarPrefix.size()), option, config);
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
  choice("eos", gas.isothermal, {"ideal", "isothermal"},
         "An isothermal gas keeps p = rho c^2, and takes -sound_speed in place of -p.")
      .by_default("ideal")
      .shown_if([&gas] { return gas.isothermal; });
  formula("sound_speed", config_.problem.sound_speed, "The c of an isothermal gas. Must be above 0.")
      .by_default("");
}

void OptionTable::declare_tables() {
  add({.name = "table_NAME",
       .argument = "FILE",
       .help =
           "Defines the function NAME(x) for any formula, by linear interpolation in a file of two columns.",
       .syntax = Syntax::path,
       .show =
           [this] {
             Lines lines;
             for (const auto& [name, table] : config_.problem.tables)
               lines.push_back({table->option().name, table->option().value, table->fingerprint()});
             return lines;
           }})
      .recorded(Record::physics);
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
  declare_tables();
  formula("rho", problem.rho, "Density.").by_default("required");
  formula("p", problem.p, "Gas pressure.").by_default("required");
  formula("temperature", problem.temperature, "In place of -rho or -p: T = p/((gamma - 1) cv rho).")
      .by_default("");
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
       "Computes the pressure that balances gravity on the grid. -p gives its value at the top. With "
       "-temperature or -eos isothermal it computes the density too.");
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
    state_formula(fmt::format("g{}", kAxisNames[axis]), problem.acceleration[axis],
                  fmt::format("Acceleration along {}.", kAxisNames[axis]));
  }
  for (const SourceKind& kind : source_kinds()) {
    Formula& strength = problem.source(kind.option);
    &strength == &problem.heating ? state_formula(kind.option, strength, kind.help)
                                  : formula(kind.option, strength, kind.help);
  }
  declare_forces();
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
