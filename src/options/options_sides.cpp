// The options that say what a side does to the gas and the field.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <memory>

#include "formula/formula_text.hpp"
#include "formula/text.hpp"
#include "options/option_table.hpp"
#include "sides/kinds.hpp"

namespace fvfeec {
namespace {

/// An option such as -wall_velocity_x_low, and the side that it names.
struct SideOption {
  const GivenOption& given;
  int number;
  Config& config;
  FormulaBook& book;
  Lines& shown;  ///< the lines of its family, for this side

  int axis() const { return number / 2; }
  Boundary& boundary() const { return config.grid.boundary[axis()][number % 2]; }
  SideFormulas& formulas() const { return config.problem.sides[number]; }

  void require(bool SideTraits::*trait, std::string_view rule) const {
    if (boundary().traits().*trait && !boundary().traits().is_axis) return;
    given.refuse(fmt::format("{}, and {} is {}; see -bc_{}", rule, kSideNames[number],
                             side_kinds()[static_cast<int>(boundary().kind)].name, kAxisNames[axis()]));
  }

  Formula compile(const std::string& expression) const {
    return book.compile({given.name, expression, given.origin, given.precedence});
  }

  /// Nothing if it varies.
  std::optional<double> constant(const std::string& expression) const {
    if (!plain_number(text::plain(expression)) && !compile(expression).is_constant()) return std::nullopt;
    return book.constant(given, expression);
  }

  void show(std::string value, std::string definition = "") const {
    shown.push_back({given.name, std::move(value), std::move(definition)});
  }

  void store(Formula& target) const {
    target = book.compile(given);
    show(target.option().value, target.definition());
  }
};

void read_wall_velocity(const SideOption& side) {
  const std::vector<std::string> items = split_numbers(side.given);
  if (items.size() != 3)
    side.given.refuse(fmt::format("takes 3 numbers or formulas, but has {}", items.size()));
  std::vector<double> constants;
  for (const std::string& item : items) {
    if (const std::optional<double> number = side.constant(item)) constants.push_back(*number);
  }
  side.require(&SideTraits::sticky, "only a noslip side can move");
  if (side.constant(items[side.axis()]) != 0) {
    side.given.refuse(fmt::format("a wall moves only along itself, so U{} must be 0", "XYZ"[side.axis()]));
  }
  if (constants.size() == items.size()) {
    std::ranges::copy(constants, side.boundary().velocity.begin());
    if (side.boundary().velocity != Real3{}) side.show(write_numbers(constants));
    return;
  }
  std::vector<std::string> values;
  std::vector<std::string> definitions;
  for (int axis = 0; axis < 3; ++axis) {
    const Formula component = side.compile(items[axis]);
    values.push_back(component.option().value);
    definitions.push_back(component.definition());
    if (axis != side.axis()) side.formulas().velocity[axis] = component;
  }
  // With spaces, so that no two items can look like one number.
  side.show(fmt::to_string(fmt::join(values, ", ")), fmt::to_string(fmt::join(definitions, "; ")));
}

void read_wall_temperature(const SideOption& side) {
  const std::optional<double> constant = side.constant(side.given.value);
  if (constant && *constant <= 0) side.given.refuse(fmt::format("must be above 0, but is {}", *constant));
  side.require(&SideTraits::impermeable, "only a wall or noslip side has a temperature");
  side.boundary().temperature = constant;
  side.boundary().temperature_varies = !constant;
  if (constant) return side.show(write_number(*constant));
  side.store(side.formulas().temperature);
}

void read_wall_heat_flux(const SideOption& side) {
  side.require(&SideTraits::impermeable, "only a wall or noslip side takes a heat flux");
  side.store(side.formulas().heat_flux);
}

void read_wall_field(const SideOption& side) {
  const std::vector<std::string> words{"conducting", "insulating"};
  const std::string word = as_keyword(side.given.value);
  if (std::ranges::count(words, word) == 0) {
    side.given.refuse(fmt::format("\"{}\" is not one of {}{}", text::excerpt(side.given.value),
                                  fmt::join(words, ", "), text::suggestion(word, words)));
  }
  side.require(&SideTraits::impermeable, "only a wall or noslip side conducts or insulates");
  side.boundary().holds_field = word == words.back();
  if (side.boundary().holds_field) side.show(word);
}

void read_outflow_pressure(const SideOption& side) {
  side.require(&SideTraits::open, "only an outflow side has a pressure outside it");
  side.store(side.formulas().p);
}

Formula& fixed_field(const SideOption& side, int axis) {
  if (axis == side.axis()) {
    side.given.refuse(
        fmt::format("the field through a side cannot be given, since only the electric field along the side "
                    "may change it if div B is to stay zero; set its first value with -b{}",
                    kAxisNames[axis]));
  }
  if (side.config.is_resistive()) side.boundary().holds_field = true;
  return side.formulas().field[axis];
}

Formula& fixed_variable(const SideOption& side, const std::string& name) {
  SideFormulas& formulas = side.formulas();
  if (name == "rho") return formulas.rho;
  if (name == "p") return formulas.p;
  for (int axis = 0; axis < 3; ++axis) {
    if (name == fmt::format("u{}", kAxisNames[axis])) return formulas.velocity[axis];
    if (name == fmt::format("b{}", kAxisNames[axis])) return fixed_field(side, axis);
  }
  return formulas.scalars[name];
}

void read_fixed(const SideOption& side) {
  const std::string name(fixed_variable_in(side.given.name));
  std::vector<std::string> known(kVariableNames.begin(), kVariableNames.end());
  known.insert(known.end(), side.config.scalar_names.begin(), side.config.scalar_names.end());
  if (std::ranges::count(known, name) == 0) {
    const std::string nearest = text::nearest(name, known);
    side.given.refuse(fmt::format(
        "unknown variable: it must be {} or a scalar{}", fmt::join(kVariableNames, ", "),
        nearest.empty() ? ""
                        : fmt::format("; did you mean -fixed_{}_{}?", nearest, kSideNames[side.number])));
  }
  side.require(&SideTraits::holds_gas, "only a fixed side has a given state");
  side.store(fixed_variable(side, name));
}

/// Completes a family whose names end in a side. `read` checks, stores and shows one member.
Option for_sides(Option family, OptionTable& table, Config& config, void (*read)(const SideOption&)) {
  const std::string prefix(family.prefix());
  const bool names_variable = prefix == kFixedPrefix;
  for (const std::string_view side : kSideNames) {
    if (!names_variable) {
      family.members.emplace_back(side);
      continue;
    }
    for (const std::string_view name : kVariableNames)
      family.members.push_back(fmt::format("{}_{}", name, side));
  }
  const auto shown = std::make_shared<std::array<Lines, kSideNames.size()>>();
  family.rule = [&table, &config, prefix, names_variable, read, shown](const GivenOption& option) {
    const std::optional<int> side = side_ending(option.name);
    if (!side || (!names_variable && option.name != prefix + std::string(kSideNames[*side]))) {
      option.refuse(fmt::format("unknown option: SIDE in -{} must be one of {}{}",
                                table.find(option.name)->name, fmt::join(kSideNames, ", "),
                                text::suggestion(option.name, table.names(), "-")));
    }
    read({option, *side, config, table.book(), (*shown)[*side]});
  };
  family.show = [shown] {
    Lines all;
    for (const Lines& lines : *shown) all.insert(all.end(), lines.begin(), lines.end());
    return all;
  };
  return family;
}

}  // namespace

void OptionTable::declare_walls() {
  add(for_sides({.name = "wall_velocity_SIDE",
                 .argument = "FX,FY,FZ",
                 .help = "Moves a noslip side along itself: three formulas, of which the normal one is 0. "
                         "SIDE is x_low, x_high, y_low, y_high, z_low or z_high.",
                 .fallback = "0,0,0"},
                *this, config_, read_wall_velocity));
  add(for_sides({.name = "wall_temperature_SIDE",
                 .argument = "FORMULA",
                 .help = "Holds a wall or noslip side at a temperature, T = p/((gamma - 1) cv rho). Must be "
                         "above 0.",
                 .fallback = "insulated"},
                *this, config_, read_wall_temperature));
  add(for_sides({.name = "wall_heat_flux_SIDE",
                 .argument = "FORMULA",
                 .help = "In place of a temperature: heat per area and time through a wall or noslip side, "
                         "into the gas.",
                 .fallback = "0"},
                *this, config_, read_wall_heat_flux));
  add(for_sides({.name = "wall_field_SIDE",
                 .argument = "conducting|insulating",
                 .help = "At an insulating wall or noslip side the tangential field keeps its initial value, "
                         "so no current crosses it.",
                 .fallback = "conducting",
                 .syntax = Syntax::text},
                *this, config_, read_wall_field));
}

void OptionTable::declare_fixed_and_open_sides() {
  start_group("Fixed and open sides", Record::physics);
  add(for_sides({.name = "fixed_VARIABLE_SIDE",
                 .argument = "FORMULA",
                 .help = "The rho, p, ux, uy, uz, bx, by, bz or scalar on a fixed side, taken on the side "
                         "itself. The normal part of B cannot be given.",
                 .fallback = "the initial state there"},
                *this, config_, read_fixed));
  add(for_sides({.name = "outflow_pressure_SIDE",
                 .argument = "FORMULA",
                 .help = "The pressure outside an outflow side, where gas leaves below the speed of sound.",
                 .fallback = "what reflects least, and does not drift"},
                *this, config_, read_outflow_pressure));
}

}  // namespace fvfeec
