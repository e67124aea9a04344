#include "options/config.hpp"

#include <fmt/format.h>

#include "formula/text.hpp"
#include "options/checks.hpp"
#include "options/file_survey.hpp"
#include "options/option_parser.hpp"
#include "options/petsc_names.hpp"
#include "options/reader/gather_options.hpp"
#include "options/reader/words.hpp"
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

FormulaBook read_lets(const GivenOptions& given) {
  std::vector<GivenOption> lets;
  for (const auto& [name, option] : given) {
    if (name.starts_with(kLetPrefix)) lets.push_back(option);
  }
  return FormulaBook(lets);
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
  table.book() = read_lets(given);
  // The file comes first, since other options may name its scalars.
  if (given.contains("initial_file")) survey_initial_file(given, config, comm);
  parse_options(table, given);
  for (const auto& [name, option] : given) {
    if (table.find(name) != nullptr) continue;
    parse_alone(petsc_rule(config.petsc_options.emplace_back(option)), option, table.book());
  }
  for (const char* name : {"grid", "rho", "p", "t_end"}) {
    if (!config.problem.in_file.contains(name)) require(gathered, name);
  }
  warn_of_unused_names(table.book(), config);
  check_consistency(table, given, config);
  check_resources(config, given.at("grid"), comm);
  record(table, config);
  return config;
}

}  // namespace fvfeec
