#pragma once

#include <functional>
#include <limits>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include "formula/given_option.hpp"

// What an option's value may be, and where it goes. option_parser.cpp makes CLI11's validators of these, so
// that a declaration needs no header of CLI11.
namespace fvfeec {

/// The numbers that an option takes.
struct Range {
  double least = -std::numeric_limits<double>::infinity();
  double most = std::numeric_limits<double>::infinity();
  bool open = false;  ///< `least` itself is left out
  bool whole = false;

  static Range above(double bound) { return {.least = bound, .open = true}; }
  static Range at_least(double bound) { return {.least = bound}; }
  static Range between(double low, double high) { return {low, high}; }
  static Range integers(double low, double high) { return {low, high, false, true}; }
};

/// Cuts a list into one item or more.
using Splitter = std::function<std::vector<std::string>(const GivenOption&)>;

/// A formula, a path or any other text, which the function checks and stores.
using TextRule = std::function<void(const GivenOption&)>;

/// Stands alone, or with a word for yes or no.
struct FlagRule {
  std::function<void(bool)> store;
};

/// A constant expression, or a list of them.
struct NumberRule {
  Range range{};
  Splitter split{};  ///< empty for a single number
  std::function<void(const GivenOption&, const std::vector<double>&)> store;
  std::string keyword{};  ///< may stand for a single number, and calls `on_keyword` in place of `store`
  std::function<void()> on_keyword = [] {};
};

/// One of some words, or a list of them, in any letter case. `store` gets their indices.
struct ChoiceRule {
  std::vector<std::string> words;  ///< an empty one holds the place of an index that cannot be chosen
  Splitter split{};                ///< empty for a single word
  std::function<void(const GivenOption&, const std::vector<int>&)> store;
  std::vector<std::pair<std::string, std::string>> aliases{};  ///< another name, and the word that it means
};

using ValueRule = std::variant<TextRule, FlagRule, NumberRule, ChoiceRule>;

}  // namespace fvfeec
