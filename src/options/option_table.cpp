#include "options/option_table.hpp"

#include <algorithm>

#include "formula/text.hpp"
#include "options/petsc_names.hpp"

namespace fvfeec {

std::string_view Option::prefix() const {
  const auto capital = std::ranges::find_if(name, [](char c) { return c >= 'A' && c <= 'Z'; });
  return capital == name.end() ? "" : std::string_view(name.begin(), capital);
}

std::string Option::full_help() const {
  const auto* number = std::get_if<NumberRule>(&rule);
  const std::string range = number != nullptr && !number->split ? describe(number->range) : "";
  return help + (theta_only ? " For -scheme theta only." : "") +
         (range.empty() ? "" : " Must be " + range + ".");
}

Option& Option::shown_if(std::function<bool()> condition) {
  show = [holds = std::move(condition), lines = show] { return holds() ? lines() : Lines(); };
  return *this;
}

Option& Option::or_keyword(const std::string& word, std::function<void()> action) {
  auto& number = std::get<NumberRule>(rule);
  number.keyword = word;
  number.on_keyword = std::move(action);
  argument += "|" + word;
  return *this;
}

Option& Option::without(const std::string& word) {
  std::vector<std::string>& words = std::get<ChoiceRule>(rule).words;
  std::ranges::replace(words, word, std::string());
  argument = alternatives(words);
  return *this;
}

Option& Option::alias(const std::string& other, const std::string& word) {
  std::get<ChoiceRule>(rule).aliases.emplace_back(other, word);
  return *this;
}

OptionTable::OptionTable(Config& config) : config_(config) {
  declare_box();
  declare_stretching();
  declare_walls();
  declare_gas();
  declare_transport();
  declare_initial_state();
  declare_diffusivities();
  declare_fixed_and_open_sides();  // these need the resistivity and the scalars
  declare_forcing();
  declare_stirring();
  declare_scheme();
  declare_time_step();
  declare_output();
  declare_measures();
  declare_program();
}

std::string OptionTable::canonical(const std::string& name) {
  std::string lower = text::lower(name);
  if (const std::string_view variable = fixed_variable_in(lower);
      !variable.empty() && std::ranges::count(kVariableNames, variable) == 0) {
    return lower.replace(kFixedPrefix.size(), variable.size(), name, kFixedPrefix.size(), variable.size());
  }
  if (!solver_prefix(lower).empty() || lower == "slice_dt") return lower;
  for (const std::string_view prefix :
       {"let_", "scalar_", "exact_", "diffusivity_", "table_", "history_integral_", "history_mean_",
        "history_max_", "history_min_", "history_rate_", "history_growth_", "history_derived_", "probe_",
        "profile_x_", "profile_y_", "profile_z_", "slice_"}) {
    if (!lower.starts_with(prefix)) continue;
    if (prefix == "exact_" && std::ranges::count(kVariableNames, lower.substr(prefix.size())) > 0) break;
    return std::string(prefix) + name.substr(prefix.size());
  }
  return lower;
}

const Option* OptionTable::find(const std::string& name) const {
  if (!solver_prefix(name).empty()) return nullptr;
  const auto found = std::ranges::find_if(options_, [&](const Option& option) {
    const std::string_view prefix = option.prefix();
    return prefix.empty() ? name == option.name : name.starts_with(prefix);
  });
  return found == options_.end() ? nullptr : &*found;
}

std::vector<std::string> OptionTable::names() const {
  std::vector<std::string> all;
  for (const Option& option : options_) {
    if (!option.is_family()) all.push_back(option.name);
    for (const std::string& member : option.members) all.push_back(std::string(option.prefix()) + member);
  }
  all.insert(all.end(), common_petsc_options().begin(), common_petsc_options().end());
  return all;
}

void OptionTable::refuse_unknown(const GivenOption& option) const {
  std::vector<std::string> candidates = names();
  if (const std::size_t split = option.name.find('_'); split != std::string::npos) {
    const std::string family = text::nearest(option.name.substr(0, split), {"let", "scalar"});
    if (!family.empty()) candidates.push_back(family + text::excerpt(option.name.substr(split)));
  }
  const std::string hint = text::suggestion(option.name, candidates, "-");
  option.refuse("unknown option" + (hint.empty() ? "; -help lists them all" : hint));
}

void OptionTable::start_group(std::string title, Record record) {
  group_ = std::move(title);
  record_ = record;
}

Option& OptionTable::add(Option option) {
  option.group = group_;
  option.record = record_;
  return options_.emplace_back(std::move(option));
}

Option& OptionTable::flag(const std::string& name, bool& target, const std::string& help) {
  return add({.name = name,
              .argument = "",
              .help = help,
              .syntax = Syntax::flag,
              .rule = FlagRule{[&target](bool on) { target = on; }},
              .show = [name, &target] {
                return target ? Lines{{name, ""}} : Lines();
              }});
}

Option& OptionTable::formula(const std::string& name, Formula& target, const std::string& help) {
  return add({.name = name,
              .argument = "FORMULA",
              .help = help,
              .fallback = "0",
              .rule = [this, &target](const GivenOption& option) { target = book_.compile(option); },
              .show = [name, &target]() -> Lines {
                if (!target.given()) return {};
                return {{name, target.option().value, target.definition()}};
              }});
}

Option& OptionTable::state_formula(const std::string& name, Formula& target, const std::string& help) {
  Option& entry = formula(name, target, help);
  entry.argument = "STATE_FORMULA";
  entry.rule = [this, &target](const GivenOption& option) { target = book_.compile_with_state(option); };
  return entry;
}

}  // namespace fvfeec
