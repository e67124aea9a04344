#pragma once

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <CLI/CLI.hpp>

#include <string>
#include <vector>

#include "formula/text.hpp"

// How CLI11 lays out the help. Its header is slow to compile, so only option_parser.cpp includes this.
namespace fvfeec {

inline constexpr std::string_view kUsage =
    R"(Compressible, viscous and resistive MHD with a semi-implicit scheme.

Usage: mpirun -n RANKS fvfeec-mpi -options_file FILE [-OPTION VALUE ...]

A number X or N may be a constant expression. A FORMULA may also use x, y, z and t.
A STATE_FORMULA may also use rho, p, T, ux, uy, uz, bx, by, bz, jx, jy, jz and the scalars.
)";

inline constexpr std::string_view kPetscNote = R"(
PETSc:
  -alfven_ksp_*, -alfven_pc_*, and likewise -acoustic_, -resistive_, -conduction_, -scalar_,
  -potential_ and -projection_
      PETSc's own options for each solver, such as -acoustic_ksp_rtol 1e-6 or -alfven_pc_type jacobi.
  -log_view, -options_left, -da_processors_x and the like
      As in any PETSc program.
)";

class TerminalHelp : public CLI::Formatter {
 public:
  /// CLI11's own page differs between its releases, and the manual must not.
  std::string make_help(const CLI::App* app, std::string, CLI::AppFormatMode) const override {
    std::string page = app->get_description();
    for (const std::string& group : app->get_groups()) {
      const auto in_group = [&](const CLI::Option* option) { return option->get_group() == group; };
      page += make_group(group, false, app->get_options(in_group));
    }
    return page + app->get_footer();
  }

  std::string make_option_name(const CLI::Option* option, bool) const override {
    return std::string(text::trim("-" + option->get_single_name() + " " + option->get_option_text()));
  }

  std::string make_option(const CLI::Option* option, bool positional) const override {
    constexpr std::size_t kWidth = 100;
    const std::string fallback = option->get_default_str();
    const std::string note = fallback.empty()         ? ""
                             : fallback == "required" ? " Required."
                                                      : " Default: " + fallback + ".";
    std::string entry = "  " + make_option_name(option, positional);
    std::size_t column = kWidth;
    for (const std::string& word : text::split(option->get_description() + note, " ")) {
      if (column + word.size() >= kWidth) {
        entry += "\n     ";
        column = 5;
      }
      entry += " " + word;
      column += word.size() + 1;
    }
    return entry + "\n";
  }
};

class MarkdownHelp : public TerminalHelp {
 public:
  std::string make_group(std::string group, bool positional,
                         std::vector<const CLI::Option*> options) const override {
    std::string table = fmt::format("\n### {}\n\n| Option | Meaning | Default |\n|---|---|---|\n", group);
    for (const CLI::Option* option : options) table += make_option(option, positional);
    return table;
  }

  std::string make_option(const CLI::Option* option, bool positional) const override {
    const std::vector<std::string> forms = text::split(make_option_name(option, positional), "|");
    return fmt::format("| `{}` | {} | {} |\n", fmt::join(forms, "\\|"), option->get_description(),
                       option->get_default_str());
  }
};

}  // namespace fvfeec
