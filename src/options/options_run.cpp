// The options that say how a problem is solved, and what is written.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "formula/limits.hpp"
#include "formula/text.hpp"
#include "options/option_table.hpp"

namespace fvfeec {
namespace {

Lines line_unless_empty(const std::string& name, const std::string& value) {
  return value.empty() ? Lines() : Lines{{name, value}};
}

std::vector<double> ascending(std::vector<double> times) {
  std::ranges::sort(times);
  times.erase(std::unique(times.begin(), times.end()), times.end());
  return times;
}

std::vector<std::string> read_fields(const GivenOption& option, const std::vector<std::string>& scalars) {
  std::vector<std::string> known{"rho", "p", "u", "B"};
  known.insert(known.end(), scalars.begin(), scalars.end());
  const std::vector<std::string> words = text::split(text::plain(option.value), ", ");
  if (words.empty()) option.refuse("a value is missing");
  std::vector<std::string> fields;
  for (const std::string& word : words) {
    auto field = std::ranges::find(known, word);
    if (field == known.end()) field = std::ranges::find(known, text::lower(word), text::lower);
    if (field != known.end()) {
      if (std::ranges::count(fields, *field) == 0) fields.push_back(*field);
    } else if (text::lower(word) == "all" && words.size() == 1) {
      return {};
    } else {
      option.refuse(fmt::format("\"{}\" is not one of {}{}", text::excerpt(word), fmt::join(known, ", "),
                                text::suggestion(word, known)));
    }
  }
  return fields;
}

}  // namespace

void OptionTable::declare_scheme() {
  Scheme& scheme = config_.scheme;
  Method& method = scheme.method;
  const Range weight = Range::between(0, 1);
  const Range iterations = Range::integers(0, 1000);
  start_group("Scheme", Record::physics);
  choice("scheme", scheme.integrator, {"imex", "theta"},
         "The integrator: second-order IMEX Runge-Kutta, or the paper's theta scheme.")
      .then([&scheme] {
        if (scheme.integrator == Integrator::theta) scheme = Scheme::paper();
      });
  choice("reconstruction", method.reconstruction, {"first", "minmod", "koren", "unlimited", "feec"},
         "Values between points. koren is for imex only. feec is for theta only: the mean of the two "
         "neighbours.");
  choice("flux", method.flux, {"upwind", "rusanov"}, "The convective flux.").for_theta();
  choice("rusanov_speed", method.rusanov_speed, {"auto", "flow", "alfven", "mhd"},
         "The waves whose speed the Rusanov flux takes.")
      .for_theta()
      .without("auto")
      .shown_if([&method] { return method.flux == Flux::rusanov; });
  Option& product = choice(
      "cross_product", method.cross_product, {kCrossProductNames.begin(), kCrossProductNames.end()},
      "The discrete u x B. auto starts with compact, and turns to orthogonal at low beta or to balanced "
      "where the gas's pressure holds the field's. With theta = 0.5 and -picard_b_tol, orthogonal conserves "
      "helicity. The word default means compact.");
  product.alias("default", "compact").argument = "auto|compact|orthogonal|balanced";
  choice(
      "energy", method.energy, {"total", "gas"},
      "The energy that is solved for. gas leaves out the field's, whose errors then do not heat the gas, and "
      "total energy is not conserved. It is for smooth flow at low beta, under imex.");
  number("theta_b", method.theta_b, weight, "Implicit weight of the Alfvenic terms.")
      .for_theta()
      .then([&method] { method.theta_eta = method.theta_b; });
  number("theta_p", method.theta_p, weight, "Implicit weight of the acoustic terms.").for_theta();
  number("theta_eta", method.theta_eta, weight, "Implicit weight of resistivity.")
      .for_theta()
      .by_default("-theta_b");
  number("c_h", method.c_h, Range::at_least(0), "The paper's stabilisation of the pressure system.")
      .for_theta();
  number("c_eta", method.c_eta, Range::at_least(0), "The paper's numerical resistivity, with the MHD speed.")
      .for_theta();
  Option& rounds = number("outer_iterations", method.outer_iterations, iterations,
                          "Repeats of the two implicit solves, the paper's R. auto, under imex, repeats them "
                          "until they agree.")
                       .or_keyword("auto", [&method] { method.outer_iterations = kAutomaticRounds; });
  rounds.show = [&method, show = rounds.show] {
    return method.outer_iterations == kAutomaticRounds ? Lines{{"outer_iterations", "auto"}} : show();
  };
  number("picard_b", method.picard_b, iterations,
         "Further iterations of the Alfvenic solve, the paper's Sb.");
  number("picard_b_tol", method.picard_b_tol, weight,
         "Iterates the Alfvenic solve until it changes by less than this.")
      .by_default("off")
      .or_keyword("off", [] {});
  number("picard_p", method.picard_p, iterations,
         "Further iterations of the acoustic solve, the paper's Sp.");
}

void OptionTable::declare_time_step() {
  Scheme& scheme = config_.scheme;
  StopRules& stop = config_.stop;
  start_group("Time step", Record::physics);
  number("cfl", scheme.cfl, Range::above(0), "Courant number of the speed that -dt_speed names.");
  choice("dt_speed", scheme.dt_speed, {"auto", "flow", "alfven", "mhd"},
         "The speed that limits dt. auto is the flow's, with the wave's added in shocks and fronts.");
  number("dt_max", scheme.dt_max, Range::above(0), "The longest step.");
  number("dt", scheme.fixed_dt, Range::above(0), "Fixes the step, in place of -cfl and -dt_speed.");
  number("max_retries", scheme.max_retries, Range::integers(0, 100),
         "How often a failed step is taken again, with a smaller dt and more dissipation.");
  number("rho_floor", scheme.rho_floor, Range::above(0),
         "The least density. The history shows the mass that it adds.");
  number("p_floor", scheme.p_floor, Range::above(0),
         "The least pressure. The history shows the energy that it adds.");

  start_group("When to stop", Record::setting);
  number("t_end", stop.t_end, Range::at_least(0), "The time to reach.").by_default("required");
  number("max_steps", stop.max_steps, Range::integers(0, limits::kSteps), "Stops in order at this step.");
  add({.name = "wall_limit",
       .argument = "[D-]HH:MM:SS",
       .help = "Stops in order within this wall time.",
       .syntax = Syntax::text,
       .rule = [&](const GivenOption& option) { stop.wall_seconds = read_duration(option); },
       .show =
           [&] {
             return line_unless_empty("wall_limit",
                                      stop.wall_seconds ? write_duration(*stop.wall_seconds) : "");
           }});
}

void OptionTable::declare_output() {
  OutputPlan& output = config_.output;
  start_group("Output", Record::setting);
  add({.name = "output_dir",
       .argument = "DIR",
       .help = "The folder for all output.",
       .fallback = "output/ and the name of the last options file",
       .syntax = Syntax::path,
       .rule = [&](const GivenOption& option) { output.directory = read_path(option); },
       .show = [&] { return line_unless_empty("output_dir", output.directory); }})
      .recorded(Record::comment);
  number("output_dt", output.snapshot_dt, Range::above(0),
         "Time between snapshots. There is always one at the start and one at -t_end.");
  add({.name = "output_times",
       .argument = "T1,T2,...",
       .help = "Further times for snapshots.",
       .rule = NumberRule{.range = Range::at_least(0),
                          .split = split_numbers,
                          .store =
                              [&](const GivenOption&, const std::vector<double>& times) {
                                output.snapshot_times = ascending(times);
                              }},
       .show = [&] { return line_unless_empty("output_times", write_numbers(output.snapshot_times)); }});
  add({.name = "snapshot_fields",
       .argument = "NAME,...|all",
       .help = "What snapshots hold, of rho, p, u, B and the scalars.",
       .fallback = "all",
       .syntax = Syntax::text,
       .rule =
           [&](const GivenOption& option) {
             output.snapshot_fields = read_fields(option, config_.scalar_names);
           },
       .show =
           [&] {
             return line_unless_empty("snapshot_fields",
                                      fmt::format("{}", fmt::join(output.snapshot_fields, ",")));
           }});
  choice("snapshot_precision", output.single_precision, {"double", "single"},
         "Of the fields in snapshots. Checkpoints are always double.");
  flag("helicity", output.helicity, "Adds magnetic helicity to the history. Periodic boxes only.");
  number("checkpoint_dt", output.checkpoint_dt, Range::above(0), "Simulated time between checkpoints.");
  number("checkpoint_minutes", output.checkpoint_minutes, Range::above(0), "Wall time between checkpoints.");
  add({.name = "restart",
       .argument = "FILE|auto",
       .help =
           "Continues from a checkpoint. auto takes the output folder's, or starts afresh if there is none.",
       .syntax = Syntax::path,
       .rule =
           [&](const GivenOption& option) {
             output.restart = text::lower(option.value) == "auto" ? "auto" : read_path(option);
           },
       .show = [&] { return line_unless_empty("restart", output.restart); }})
      .recorded(Record::comment);
  flag("overwrite", output.overwrite, "Allows replacing another run's output.").recorded(Record::comment);
}

void OptionTable::declare_program() {
  start_group("Program", Record::comment);
  add({.name = "options_file",
       .argument = "FILE",
       .help =
           "Reads options from a file. A later file wins over an earlier one, and the command line over all.",
       .syntax = Syntax::path});
  flag("check", config_.check_only,
       "Checks everything, prints the resolved options and the memory needed, and runs nothing.");
  add({.name = "help",
       .argument = "",
       .help = "Prints the options. -help markdown prints them as the tables of the manual.",
       .syntax = Syntax::flag});
  add({.name = "version", .argument = "", .help = "Prints the version.", .syntax = Syntax::flag});
}

}  // namespace fvfeec
