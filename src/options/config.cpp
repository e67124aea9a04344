#include "options/config.hpp"

#include <fmt/format.h>

#include "formula/text.hpp"
#include "options/checks.hpp"
#include "options/file_survey.hpp"
#include "options/geometry/geometry_checks.hpp"
#include "options/measures/check_measures.hpp"
#include "options/option_parser.hpp"
#include "options/petsc_names.hpp"
#include "options/physics/physics_checks.hpp"
#include "options/reader/gather_options.hpp"
#include "options/reader/words.hpp"
#include "options/tables/table_file.hpp"
#include "parallel/error.hpp"

namespace fvfeec {
namespace {

/// Of two options that set one thing, keeps the one from the source that wins.
void keep_one(GivenOptions& given, const std::string& first, const std::string& second) {
  if (!given.contains(first) || !given.contains(second)) return;
  const GivenOption& one = given.at(first);
  const GivenOption& other = given.at(second);
  if (one.precedence == other.precedence) other.refuse("cannot be given together with " + one.label());
  given.erase(one.precedence < other.precedence ? first : second);
}

void require(const GatheredOptions& gathered, const std::string& name) {
  if (gathered.options.contains(name)) return;
  if (gathered.options.empty() && gathered.last_file.empty()) {
    throw InputError("there is no problem to run: give -options_file FILE; -help lists the options");
  }
  const std::string where =
      gathered.last_file.empty() ? std::string(kCommandLine) : gathered.last_file.string();
  throw InputError(fmt::format("{}: -{} is required, and is missing; -help lists the options", where, name));
}

/// Two of density, pressure and temperature, or the density alone of an isothermal gas.
void require_gas(const GatheredOptions& gathered, const Config& config) {
  const auto has = [&](const char* name) {
    return gathered.options.contains(name) || config.problem.in_file.contains(name);
  };
  const bool has_temperature = gathered.options.contains("temperature");
  if (config.gas.isothermal) require(gathered, "sound_speed");
  if (!has("rho") && (config.gas.isothermal || !has_temperature || !has("p"))) require(gathered, "rho");
  if (!has("p") && !config.gas.isothermal && !has_temperature) require(gathered, "p");
}

/// With all the names that formulas may use.
FormulaBook make_book(const GivenOptions& given, const Config& config) {
  std::vector<GivenOption> lets;
  std::vector<std::string> scalars = config.scalar_names;
  for (const auto& [name, option] : given) {
    if (name.starts_with(kLetPrefix)) lets.push_back(option);
    if (name.starts_with(kScalarPrefix) && !is_petsc_option(name))
      scalars.push_back(name.substr(kScalarPrefix.size()));
  }
  return FormulaBook(lets, scalars, config.problem.tables);
}

/// On the command line, such a name is most likely a misspelling of one that it should replace.
void warn_of_unused_names(const FormulaBook& book, Config& config) {
  for (const GivenOption& let : book.unused()) {
    if (let.origin != kCommandLine) continue;
    std::vector<std::string> others;
    for (const GivenOption& other : book.lets()) {
      if (other.name != let.name) others.push_back(other.name.substr(kLetPrefix.size()));
    }
    config.warnings.push_back(let.label() + ": nothing uses this name" +
                              text::suggestion(let.name.substr(kLetPrefix.size()), others, "-let_"));
  }
}

std::string option_line(const std::string& name, const std::string& value) {
  return value.empty() ? fmt::format("-{}\n", name) : fmt::format("-{} {}\n", name, quote_if_needed(value));
}

/// Fills in `resolved` and `physics`.
void record(const OptionTable& table, Config& config) {
  config.resolved =
      fmt::format("# The resolved options of a run of {}. Give this file to -options_file to repeat it.\n",
                  version_line());
  std::string group;
  for (const Option& option : table.options()) {
    if (option.theta_only && config.scheme.integrator != Integrator::theta) continue;
    for (const Resolved& line : option.show()) {
      if (std::exchange(group, option.group) != option.group)
        config.resolved += fmt::format("\n# {}\n", group);
      config.resolved += (option.record == Record::comment ? "# " : "") + option_line(line.name, line.value);
      if (option.record == Record::physics)
        config.physics[line.name] = line.definition.empty() ? line.value : line.definition;
    }
  }
  if (!config.petsc_options.empty()) config.resolved += "\n# PETSc\n";
  for (const GivenOption& option : config.petsc_options)
    config.resolved += option_line(option.name, option.value);
}

}  // namespace

Config read_config(const std::vector<std::string>& arguments, const Communicator& comm) {
  Config config;
  OptionTable table(config);
  GatheredOptions gathered = gather_options(arguments, table, comm);
  GivenOptions& given = gathered.options;
  config.reply = reply_to(given);
  if (!config.reply.empty()) return config;

  config.warnings = gathered.warnings;
  config.output.directory = "output" / (gathered.last_file.empty() ? "run" : gathered.last_file.stem());
  keep_one(given, "conductivity", "prandtl");
  for (const std::string_view side : kSideNames)
    keep_one(given, fmt::format("wall_temperature_{}", side), fmt::format("wall_heat_flux_{}", side));
  // The file comes first, since other options may name its scalars.
  if (given.contains("initial_file")) survey_initial_file(given, config, comm);
  config.problem.tables = read_tables(given, comm);
  table.book() = make_book(given, config);
  parse_options(table, given);
  for (const auto& [name, option] : given) {
    if (table.find(name) != nullptr) continue;
    parse_alone(petsc_rule(config.petsc_options.emplace_back(option)), option, table.book());
  }
  require(gathered, "grid");
  require_gas(gathered, config);
  require(gathered, "t_end");
  check_geometry(given, config);
  check_measures(given, table.book(), config);
  warn_of_unused_names(table.book(), config);
  check_physics(given, config);
  check_consistency(table, given, config);
  check_resources(config, given.at("grid"), comm);
  record(table, config);
  return config;
}

}  // namespace fvfeec
