#pragma once

#include <functional>
#include <map>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "options/config.hpp"
#include "options/value_rule.hpp"
#include "options/values.hpp"
#include "options/variables.hpp"

namespace fvfeec {

/// What an option's value looks like, which decides where it ends.
enum class Syntax { flag, formula, text, path };

/// What becomes of an option in options.opts and in a checkpoint.
enum class Record {
  physics,  ///< as `setting`, and a restart reports a change
  setting,  ///< a line of options.opts
  comment,  ///< it belongs to this one start of the program, and would get in the way of a repeat
};

/// A line of options.opts.
struct Resolved {
  std::string name;
  std::string value;
  std::string definition{};  ///< the value with the names it uses spelt out, if there are any
};

using Lines = std::vector<Resolved>;

/// One option, or a family such as -let_NAME whose name ends in capitals.
struct Option {
  std::string name;
  std::string argument;  ///< as in "NX[,NY[,NZ]]"; empty for a flag
  std::string help;
  std::string fallback{};  ///< the default in words, where `show` does not tell it
  std::string group{};
  Syntax syntax = Syntax::formula;
  Record record = Record::setting;
  bool theta_only = false;
  std::vector<std::string> members{};  ///< of a family, those that always exist
  /// Values are stored in the order of the table.
  ValueRule rule = [](const GivenOption&) {};
  /// Runs once the value is stored. Not for a family.
  std::function<void()> after = [] {};
  /// Tells what is stored, given or not.
  std::function<Lines()> show = [] { return Lines(); };

  /// What the names of a family start with; empty for a single option.
  std::string_view prefix() const;
  bool is_family() const { return !prefix().empty(); }
  /// With the scheme that it is for, and its range.
  std::string full_help() const;

  Option& by_default(std::string words) {
    fallback = std::move(words);
    return *this;
  }
  Option& for_theta() {
    theta_only = true;
    return *this;
  }
  Option& recorded(Record how) {
    record = how;
    return *this;
  }
  Option& then(std::function<void()> action) {
    after = std::move(action);
    return *this;
  }
  /// Leaves the option out of options.opts unless the condition holds.
  Option& shown_if(std::function<bool()> condition);
  /// For a number: a word that may stand in its place.
  Option& or_keyword(const std::string& word, std::function<void()> action);
  /// For a choice: takes a word out of it.
  Option& without(const std::string& word);
  /// For a choice: another name for one of its words.
  Option& alias(const std::string& other, const std::string& word);
};

/// The options that count after all files and the command line are merged, by name.
using GivenOptions = std::map<std::string, GivenOption>;

/// Every option, bound to the place in a Config where its value goes.
class OptionTable {
 public:
  explicit OptionTable(Config& config);
  OptionTable(const OptionTable&) = delete;
  OptionTable& operator=(const OptionTable&) = delete;

  const std::vector<Option>& options() const { return options_; }
  FormulaBook& book() { return book_; }

  /// In lower case, but for a name that the user has made.
  static std::string canonical(const std::string& name);
  /// The option or family that a canonical name belongs to, or null.
  const Option* find(const std::string& name) const;
  /// Refuses a name that is not known, with the nearest one that is.
  [[noreturn]] void refuse_unknown(const GivenOption& option) const;
  std::vector<std::string> names() const;

 private:
  // The declarations, in options_box.cpp, options_sides.cpp, options_problem.cpp, options_run.cpp and the
  // subfolders.
  void declare_box();
  void declare_stretching();
  void declare_walls();
  void declare_gas();
  void declare_transport();
  void declare_initial_state();
  void declare_tables();
  void declare_diffusivities();
  void declare_fixed_and_open_sides();
  void declare_forcing();
  void declare_forces();
  void declare_stirring();
  void declare_scheme();
  void declare_time_step();
  void declare_output();
  void declare_measures();
  void declare_program();

  void start_group(std::string title, Record record);
  Option& add(Option option);
  /// `Target` is a double or an integer, or an optional one.
  template <class Target>
  Option& number(const std::string& name, Target& target, const Range& range, const std::string& help);
  /// The words are in the order of the enumerators.
  template <class Enum>
  Option& choice(const std::string& name, Enum& target, const std::vector<std::string>& words,
                 const std::string& help);
  Option& flag(const std::string& name, bool& target, const std::string& help);
  Option& formula(const std::string& name, Formula& target, const std::string& help);
  Option& state_formula(const std::string& name, Formula& target, const std::string& help);
  /// A state formula that cannot be negative. It goes into `constant` if it is one, and else into `varying`.
  Option& coefficient(const std::string& name, double& constant, Formula& varying, const std::string& help);

  Config& config_;
  FormulaBook book_;
  std::optional<double> prandtl_;
  std::vector<Option> options_;
  std::string group_;
  Record record_ = Record::setting;
};

template <class Target>
Option& OptionTable::number(const std::string& name, Target& target, const Range& range,
                            const std::string& help) {
  using Number = typename decltype(std::optional(target))::value_type;
  return add({.name = name,
              .argument = range.whole ? "N" : "X",
              .help = help,
              .rule = NumberRule{.range = range,
                                 .store =
                                     [&target](const GivenOption&, const std::vector<double>& numbers) {
                                       target = static_cast<Number>(numbers.front());
                                     },
                                 // So that the command line can take back what a file has set.
                                 .keyword = std::is_arithmetic_v<Target> ? "" : "off"},
              .show = [name, &target]() -> Lines {
                const std::optional<Number> value(target);
                if (!value) return {};
                return {{name, write_number(static_cast<double>(*value))}};
              }});
}

template <class Enum>
Option& OptionTable::choice(const std::string& name, Enum& target, const std::vector<std::string>& words,
                            const std::string& help) {
  return add({.name = name,
              .argument = alternatives(words),
              .help = help,
              .syntax = Syntax::text,
              .rule = ChoiceRule{.words = words,
                                 .store =
                                     [&target](const GivenOption&, const std::vector<int>& chosen) {
                                       target = static_cast<Enum>(chosen.front());
                                     }},
              .show = [name, &target, words] {
                return Lines{{name, words[static_cast<std::size_t>(target)]}};
              }});
}

}  // namespace fvfeec
