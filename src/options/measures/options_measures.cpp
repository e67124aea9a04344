// The options that say what a run measures as it goes.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "formula/limits.hpp"
#include "formula/text.hpp"
#include "options/measures/places.hpp"
#include "options/option_parser.hpp"
#include "options/option_table.hpp"

namespace fvfeec {
namespace {

using Member = std::function<void(const std::string& name, const GivenOption& option)>;

/// The options PREFIX + NAME. `read` gets each that is not `off`, with its NAME.
Option family(const std::string& prefix, const std::string& argument, std::string_view help,
              const Member& read, std::function<Lines()> show) {
  const auto rule = [prefix, read](const GivenOption& option) {
    if (is_off(option)) return;
    const std::string name = option.name.substr(prefix.size());
    if (!text::is_name(name) || name.size() > limits::kNameLength) {
      option.refuse(fmt::format("a name is a letter followed by letters, digits or _, at most {} in all",
                                limits::kNameLength));
    }
    read(name, option);
  };
  return {.name = prefix + "NAME",
          .argument = argument,
          .help = std::string(help),
          .rule = rule,
          .show = std::move(show)};
}

Resolved line_of(const Formula& formula) { return {formula.option().name, formula.option().value}; }

Option reduced_columns(Reduction reduction, FormulaBook& book, Measures& measures) {
  constexpr std::array<std::string_view, kReductionNames.size()> kHelp{
      "Adds the column NAME to the history: the integral of a state formula over the box. The value off "
      "takes back this or any other measure.",
      "The same for its mean over the box.",
      "The same for its largest value.",
      "The same for its least value.",
      "The same for the time derivative of its integral, over the last step.",
      "The same for half the logarithmic time derivative of its integral: for a square, the growth rate of "
      "the amplitude."};
  const auto index = static_cast<std::size_t>(reduction);
  return family(
      fmt::format("history_{}_", kReductionNames[index]), "STATE_FORMULA", kHelp[index],
      [&, reduction](const std::string& name, const GivenOption& option) {
        measures.reduced.push_back({name, reduction, book.compile_with_state(option)});
      },
      [&, reduction] {
        Lines lines;
        for (const ReducedColumn& column : measures.reduced) {
          if (column.reduction == reduction) lines.push_back(line_of(column.formula));
        }
        return lines;
      });
}

/// These are compiled once all columns are known: see check_measures.hpp.
Option derived_columns(Measures& measures) {
  return family(
      "history_derived_", "FORMULA",
      "Adds the column NAME to the history: a formula of t and of the other columns of the same row.",
      [&](const std::string& name, const GivenOption& option) {
        measures.derived.push_back({name, option});
      },
      [&] {
        Lines lines;
        for (const DerivedColumn& column : measures.derived)
          lines.push_back({column.option.name, text::plain(column.option.value)});
        return lines;
      });
}

Option probes(FormulaBook& book, Config& config) {
  return family(
      "probe_", "X[,Y[,Z]]",
      "Adds the columns NAME_rho, NAME_p, NAME_T, NAME_ux ... NAME_bz and one for each scalar to the "
      "history: "
      "their values at this point.",
      [&](const std::string& name, const GivenOption& option) {
        const auto store = [&](const GivenOption&, const std::vector<double>& numbers) {
          config.measures.probes.push_back({name, option, read_point(option, numbers, config.grid)});
        };
        parse_alone(NumberRule{.split = split_numbers, .store = store}, option, book);
      },
      [&] {
        Lines lines;
        for (const Probe& probe : config.measures.probes) {
          const auto& point = probe.position;
          lines.push_back(
              {probe.option.name, write_numbers({point.begin(), point.begin() + config.grid.dimension()})});
        }
        return lines;
      });
}

Option profiles(int axis, FormulaBook& book, Config& config) {
  const std::string letter(1, kAxisNames[axis]);
  return family(
      fmt::format("profile_{}_", letter), "STATE_FORMULA",
      fmt::format("Writes profile_{0}_NAME.csv: the mean of a state formula over each plane of constant {0}.",
                  letter),
      [&, axis, letter](const std::string& name, const GivenOption& option) {
        if (!config.grid.active(axis)) {
          option.refuse(fmt::format(
              "-grid has one cell along {}; for the mean over the box, use -history_mean_{}", letter, name));
        }
        if (name == "step" || name == "time" || name == letter)
          option.refuse(fmt::format("the profile's file already has a column {}; choose another name", name));
        config.measures.profiles.push_back({name, axis, book.compile_with_state(option)});
      },
      [&, axis] {
        Lines lines;
        for (const Profile& profile : config.measures.profiles) {
          if (profile.axis == axis) lines.push_back(line_of(profile.formula));
        }
        return lines;
      });
}

Option slices(FormulaBook& book, Config& config) {
  return family(
      "slice_", "AXIS=X", "Writes the fields of a snapshot on a plane, such as z=0.5, as slice_NAME_*.h5.",
      [&](const std::string& name, const GivenOption& option) {
        config.measures.slices.push_back(read_slice(name, option, book, config.grid));
      },
      [&] {
        Lines lines;
        for (const Slice& slice : config.measures.slices)
          lines.push_back(
              {"slice_" + slice.name, fmt::format("{}={}", kAxisNames[slice.axis], slice.position)});
        return lines;
      });
}

/// As for -output_dt, `off` leaves the start and the end.
void make_interval(Option& option, std::optional<double>& interval) {
  option.by_default("a tenth of -output_dt, or else a hundredth of -t_end").or_keyword("off", [&interval] {
    interval = std::numeric_limits<double>::infinity();
  });
  option.show = [&interval, name = option.name, show = option.show] {
    return std::isinf(interval.value_or(0)) ? Lines{{name, "off"}} : show();
  };
}

std::vector<std::string> read_steady_fields(const GivenOption& option,
                                            const std::vector<std::string>& scalars) {
  if (as_keyword(option.value) == "all") return {};
  std::vector<std::string> known{"rho", "p", "T", "u", "B"};
  known.insert(known.end(), scalars.begin(), scalars.end());
  std::vector<std::string> fields;
  for (const std::string& word : text::split(text::plain(option.value), ", ")) {
    auto field = std::ranges::find(known, word);
    if (field == known.end()) field = std::ranges::find(known, text::lower(word), text::lower);
    if (field == known.end()) {
      option.refuse(fmt::format("\"{}\" is not one of {}{}", text::excerpt(word), fmt::join(known, ", "),
                                text::suggestion(word, known)));
    }
    fields.push_back(*field);
  }
  if (fields.empty()) option.refuse("a value is missing");
  return fields;
}

}  // namespace

void OptionTable::declare_measures() {
  Measures& measures = config_.measures;
  start_group("Measuring", Record::setting);
  for (std::size_t n = 0; n < kReductionNames.size(); ++n)
    add(reduced_columns(static_cast<Reduction>(n), book_, measures));
  add(derived_columns(measures));
  add(probes(book_, config_));
  for (int axis = 0; axis < 3; ++axis) add(profiles(axis, book_, config_));
  make_interval(number("profile_dt", measures.profile_dt, Range::at_least(0),
                       "Time between profiles; 0 is every step. Steps are not shortened for them."),
                measures.profile_dt);
  // Before the family, so that it is not found as a slice named dt.
  make_interval(number("slice_dt", measures.slice_dt, Range::at_least(0),
                       "Time between slices; 0 is every step. Steps are not shortened for them."),
                measures.slice_dt);
  add(slices(book_, config_));
  number("steady_tol", measures.steady_tol, Range::above(0),
         "Finishes when no variable changes per unit time by more than this much of its range over the box.");
  add({.name = "steady_fields",
       .argument = "NAME,...|all",
       .help = "What -steady_tol looks at, of rho, p, T, u, B and the scalars.",
       .fallback = "all",
       .syntax = Syntax::text,
       .rule =
           [&](const GivenOption& option) {
             measures.steady_fields = read_steady_fields(option, config_.scalar_names);
           },
       .show = [&]() -> Lines {
         if (measures.steady_fields.empty()) return {};
         return {{"steady_fields", fmt::format("{}", fmt::join(measures.steady_fields, ","))}};
       }});
}

}  // namespace fvfeec
