#include "options/measures/check_measures.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>
#include <set>

#include "formula/formula_text.hpp"
#include "formula/text.hpp"
#include "options/measures/column_names.hpp"

namespace fvfeec {
namespace {

void refuse_clashes(const Config& config) {
  std::map<std::string, std::string> owners;
  const auto claim = [&](const std::string& name, const GivenOption& option) {
    if (is_built_in_column(name) || (config.grid.is_curved() && name == kAngularMomentumColumn))
      option.refuse(fmt::format("{} is a built-in column of the history; choose another name", name));
    if (name == "t" || name == "pi")
      option.refuse(name + " already has a meaning in formulas; choose another name");
    if (const auto [first, is_new] = owners.emplace(name, option.label()); !is_new)
      option.refuse(fmt::format("the column {} is already made by {}", name, first->second));
  };
  const Measures& measures = config.measures;
  for (const ReducedColumn& column : measures.reduced) claim(column.name, column.formula.option());
  for (const Probe& probe : measures.probes) {
    for (const std::string& name : probe_column_names(probe, config.scalar_names)) claim(name, probe.option);
  }
  for (const DerivedColumn& column : measures.derived) claim(column.name, column.option);
}

/// Names that the book of the columns would take for something else, or would not explain.
void check_names(const GivenOption& option, const std::vector<std::string>& columns, FormulaBook& book) {
  const std::vector<GivenOption> lets = book.lets();
  const FormulaText scanned = scan_formula({option.name, text::plain(option.value), option.origin});
  for (const std::string& name : scanned.variables) {
    if (std::ranges::count(lets, std::string(kLetPrefix) + name, &GivenOption::name) > 0) {
      book.compile({option.name, name, option.origin});  // notes the use, and refuses one of the state
    } else if (is_built_in_column(name) && std::ranges::count(columns, name) == 0) {
      option.refuse(fmt::format("this run's history has no column {}, which needs {}", name,
                                name == kHelicityColumn ? "-helicity" : "a side that is not periodic"));
    }
  }
}

void compile_derived(FormulaBook& book, Config& config) {
  if (config.measures.derived.empty()) return;
  std::vector<std::string> columns = text::split(kLeadingColumns, ",");
  std::ranges::copy(further_column_names(config), std::back_inserter(columns));
  std::ranges::copy(user_column_names(config), std::back_inserter(columns));
  // The columns take the place of the scalars.
  FormulaBook of_columns(book.lets(), columns, config.problem.tables);
  for (DerivedColumn& column : config.measures.derived) {
    check_names(column.option, columns, book);
    column.formula = of_columns.compile_with_state(column.option);
    if (column.formula.uses_position())
      column.option.refuse("a row of the history has no place, so this cannot use x, y, z or random()");
    for (const StateInput& input : column.formula.state_inputs()) {
      if (std::ranges::count(columns, input.name) > 0) continue;
      column.option.refuse(fmt::format(
          "{0} is not a column of the history; make one of it first, as with -history_mean_{0} {0}",
          input.name));
    }
  }
}

/// Puts each after those that it uses.
void sort_derived(std::vector<DerivedColumn>& columns) {
  std::set<std::string> waiting;
  for (const DerivedColumn& column : columns) waiting.insert(column.name);
  const auto is_waiting = [&](const StateInput& input) { return waiting.contains(input.name); };
  for (auto next = columns.begin(); next != columns.end(); ++next) {
    const auto ready = std::find_if(next, columns.end(), [&](const DerivedColumn& column) {
      return std::ranges::none_of(column.formula.state_inputs(), is_waiting);
    });
    if (ready == columns.end()) {
      next->option.refuse(fmt::format("needs the column {}, and the derived columns are defined in a cycle",
                                      std::ranges::find_if(next->formula.state_inputs(), is_waiting)->name));
    }
    std::rotate(next, ready, ready + 1);
    waiting.erase(next->name);
  }
}

void warn_of_idle_options(const GivenOptions& given, Config& config) {
  const auto needs = [&](const std::string& name, bool is_there, std::string_view other) {
    if (given.contains(name) && !is_there && !is_off(given.at(name)))
      config.warnings.push_back(fmt::format("{}: has no effect without {}", given.at(name).label(), other));
  };
  needs("profile_dt", !config.measures.profiles.empty(), "a profile, such as -profile_x_NAME");
  needs("slice_dt", !config.measures.slices.empty(), "a -slice_NAME");
  needs("steady_fields", config.measures.steady_tol.has_value(), "-steady_tol");
}

}  // namespace

void check_measures(const GivenOptions& given, FormulaBook& book, Config& config) {
  refuse_clashes(config);
  compile_derived(book, config);
  sort_derived(config.measures.derived);
  warn_of_idle_options(given, config);
}

}  // namespace fvfeec
