#include "options/option_parser.hpp"

#include <fmt/format.h>

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include "formula/text.hpp"

namespace fvfeec {
namespace {

constexpr std::string_view kUsage = R"(Compressible, viscous and resistive MHD with a semi-implicit scheme.

Usage: mpirun -n RANKS fvfeec-mpi -options_file FILE [-OPTION VALUE ...]

A number X or N may be a constant expression. A FORMULA may also use x, y, z and t.
)";

constexpr std::string_view kPetscNote = R"(
PETSc:
  -alfven_ksp_*, -alfven_pc_*, and likewise -acoustic_, -resistive_ and -potential_
      PETSc's own options for each solver, such as -acoustic_ksp_rtol 1e-6 or -alfven_pc_type jacobi.
  -log_view, -options_left, -da_processors_x and the like
      As in any PETSc program.
)";

void declare(CLI::App& app, const OptionTable& table, const GivenOptions& given) {
  app.set_help_flag();
  for (const Option& option : table.options()) {
    // CLI11 carries the names of what was given, so that a refusal can tell the file and line.
    const auto read = [&](const CLI::results_t& names) {
      for (const std::string& name : names) option.read(given.at(name));
      return true;
    };
    const std::string note = option.theta_only ? " For -scheme theta only." : "";
    app.add_option("--" + option.name, read, option.help + note)
        ->type_name(option.argument)
        ->group(option.group)
        ->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
  }
}

std::string shown_value(const Option& option) {
  const Lines lines = option.show();
  return lines.empty() ? "" : lines.front().value;
}

/// The defaults are whatever a new Config holds, under each scheme.
std::string default_of(const Option& imex, const Option& theta) {
  if (!imex.fallback.empty()) return imex.fallback;
  if (imex.theta_only) return shown_value(theta);
  if (imex.name == "scheme" || shown_value(imex) == shown_value(theta)) return shown_value(imex);
  return fmt::format("{}; under theta {}", shown_value(imex), shown_value(theta));
}

std::string signature(const CLI::Option& option) {
  return std::string(text::trim("-" + option.get_lnames().front() + " " + option.get_type_name()));
}

std::string terminal_entry(const CLI::Option& option) {
  constexpr std::size_t kWidth = 100;
  const std::string fallback = option.get_default_str();
  const std::string note = fallback.empty()         ? ""
                           : fallback == "required" ? " Required."
                                                    : " Default: " + fallback + ".";
  std::string entry = "  " + signature(option);
  std::size_t column = kWidth;
  for (const std::string& word : text::split(option.get_description() + note, " ")) {
    if (column + word.size() >= kWidth) {
      entry += "\n     ";
      column = 5;
    }
    entry += " " + word;
    column += word.size() + 1;
  }
  return entry + "\n";
}

std::string markdown_entry(const CLI::Option& option) {
  return fmt::format("| `{}` | {} | {} |\n", CLI::detail::find_and_replace(signature(option), "|", "\\|"),
                     option.get_description(), option.get_default_str());
}

}  // namespace

void parse_options(const OptionTable& table, const GivenOptions& given) {
  CLI::App app;
  declare(app, table, given);
  for (const auto& [name, option] : given) {
    const Option* entry = table.find(name);
    if (entry != nullptr) app.get_option("--" + entry->name)->add_result(name);
  }
  app.parse(std::vector<std::string>());
}

std::string describe_options(HelpStyle style) {
  Config defaults;
  Config paper;
  paper.scheme = Scheme::paper();
  const OptionTable table(defaults);
  const OptionTable theta_table(paper);
  const GivenOptions none;
  CLI::App app;
  declare(app, table, none);
  for (std::size_t n = 0; n < table.options().size(); ++n) {
    const Option& option = table.options()[n];
    CLI::Option* entry = app.get_option("--" + option.name);
    entry->default_str(default_of(option, theta_table.options()[n]));
    if (!option.range.empty())
      entry->description(fmt::format("{} Must be {}.", entry->get_description(), option.range));
  }

  const bool terminal = style == HelpStyle::terminal;
  std::string page = terminal ? fmt::format("{}\n{}", version_line(), kUsage) : "";
  for (const std::string& group : app.get_groups()) {
    page += terminal ? fmt::format("\n{}:\n", group)
                     : fmt::format("\n### {}\n\n| Option | Meaning | Default |\n|---|---|---|\n", group);
    for (const CLI::Option* option : app.get_options()) {
      if (option->get_group() == group) page += terminal ? terminal_entry(*option) : markdown_entry(*option);
    }
  }
  return terminal ? page + std::string(kPetscNote) : page;
}

std::string version_line() { return "fvfeec " FVFEEC_VERSION; }

}  // namespace fvfeec
