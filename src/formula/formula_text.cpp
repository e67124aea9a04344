#include "formula/formula_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <vector>

#include "formula/formula_functions.hpp"
#include "formula/limits.hpp"
#include "formula/text.hpp"

namespace fvfeec {
namespace {

template <class Predicate>
std::size_t skip(std::string_view word, std::size_t at, Predicate accept) {
  while (at < word.size() && accept(word[at])) ++at;
  return at;
}

/// The length of the unsigned number that a text starts with.
std::size_t number_length(std::string_view word) {
  std::size_t end = skip(word, 0, text::is_digit);
  if (end < word.size() && word[end] == '.') end = skip(word, end + 1, text::is_digit);
  if (end == 0 || word.substr(0, end) == ".") return 0;
  if (end == word.size() || std::string_view("eEdD").find(word[end]) == std::string_view::npos) return end;
  const std::string_view after = word.substr(end + 1);
  const std::size_t digits = end + (after.starts_with('-') || after.starts_with('+') ? 2 : 1);
  return skip(word, digits, text::is_digit) > digits ? skip(word, digits, text::is_digit) : end;
}

std::string with_e(std::string_view number) {
  std::string result(number);
  std::ranges::replace_if(result, text::is_letter, 'e');
  return result;
}

class Scanner {
 public:
  explicit Scanner(const GivenOption& option) : option_(option), rest_(option.value) {}

  FormulaText scan() {
    while (!rest_.empty()) {
      if (const std::size_t length = number_length(rest_)) {
        number(length);
      } else if (text::is_name_part(rest_.front())) {
        name();
      } else if (rest_.starts_with("**")) {
        put("^", 2);
      } else if (!logical_operator()) {
        sign();
      }
    }
    if (levels_.size() > 1) refuse("a parenthesis is not closed");
    return result_;
  }

 private:
  /// What is inside one pair of parentheses.
  struct Level {
    bool arguments = false;
    bool compared = false;
  };

  [[noreturn]] void refuse(const std::string& reason, const std::string& advice = "") const {
    option_.refuse(fmt::format("{} in \"{}\"{}", reason, text::excerpt(option_.value), advice));
  }

  void put(std::string_view translation, std::size_t length) {
    result_.expression += translation;
    rest_.remove_prefix(length);
  }

  void number(std::size_t length) {
    const std::string_view digits = rest_.substr(0, length);
    if (!plain_number(digits)) refuse("a number is too large or too small");
    put(with_e(digits), length);
  }

  void name() {
    const std::string word(rest_.substr(0, skip(rest_, 0, text::is_name_part)));
    put(word, word.size());
    const bool called = rest_.starts_with('(') || rest_.starts_with(" (");
    (called ? result_.functions : result_.variables).insert(word);
    if (called) open(rest_.find('(') + 1, true);
  }

  void open(std::size_t length, bool arguments) {
    levels_.push_back({arguments});
    if (std::ssize(levels_) > limits::kFormulaDepth + 1) {
      refuse(fmt::format("parentheses are nested past the limit of {} levels", limits::kFormulaDepth));
    }
    put("(", length);
  }

  bool logical_operator() {
    for (const LogicalOperator& entry : logical_operators()) {
      if (!rest_.starts_with(entry.written)) continue;
      if (entry.compares && levels_.back().compared) {
        refuse("comparisons are chained", "; write a < x && x < b, or use parentheses");
      }
      levels_.back().compared = entry.compares;
      result_.compares = true;
      put(entry.parsed, entry.written.size());
      return true;
    }
    return false;
  }

  void sign() {
    const char c = rest_.front();
    if (c == '(') {
      open(1, false);
      return;
    }
    if (c == ',' && !levels_.back().arguments) {
      refuse("one number is expected, but there is a comma", "; a decimal comma must be a point, as in 0.5");
    }
    if (c == '=') refuse("there is a single =", "; write == to compare");
    if (std::string_view(" +-*/^?:,)").find(c) == std::string_view::npos) {
      const bool may_be_comment = std::string_view("!%;").find(c) != std::string_view::npos;
      refuse(fmt::format("there is an unexpected character at \"{}\"", text::excerpt(rest_)),
             may_be_comment ? "; a comment starts with #" : "");
    }
    if (c == ')') {
      if (levels_.size() == 1) refuse("a parenthesis is closed but not opened");
      levels_.pop_back();
    }
    if (c == '?' || c == ':' || c == ',') levels_.back().compared = false;
    put(rest_.substr(0, 1), 1);
  }

  const GivenOption& option_;
  std::string_view rest_;
  std::vector<Level> levels_{Level{}};
  FormulaText result_;
};

}  // namespace

FormulaText scan_formula(const GivenOption& option) {
  if (option.value.empty()) option.refuse("a value is missing");
  if (option.value.size() > limits::kFormulaLength) {
    option.refuse(fmt::format("the formula is longer than the limit of {} characters; split it with -let_",
                              limits::kFormulaLength));
  }
  return Scanner(option).scan();
}

std::optional<double> plain_number(std::string_view word) {
  const bool negative = word.starts_with('-');
  if (negative || word.starts_with('+')) word.remove_prefix(1);
  if (word.empty() || number_length(word) != word.size()) return std::nullopt;
  const std::string digits = with_e(word);
  double value = 0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), value).ec != std::errc())
    return std::nullopt;
  return negative ? -value : value;
}

}  // namespace fvfeec
