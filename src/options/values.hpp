#pragma once

#include <limits>
#include <string>
#include <vector>

#include "formula/formula.hpp"
#include "formula/given_option.hpp"

// From an option's text to its value. Each function refuses what it cannot read.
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

  /// As in "above 0"; empty if every number will do.
  std::string describe() const;
};

double read_number(const GivenOption& option, const Range& range, FormulaBook& book);
/// Constants between commas, or plain numbers between spaces.
std::vector<double> read_numbers(const GivenOption& option, const Range& range, FormulaBook& book);
/// Whether the value is the word "off".
bool is_off(const GivenOption& option);
/// With a leading ~ expanded, as a shell would have done.
std::string read_path(const GivenOption& option);
/// No value means yes.
bool read_flag(const GivenOption& option);
/// The index of a word among the choices, in any letter case.
std::size_t read_choice(const GivenOption& option, const std::string& word,
                        const std::vector<std::string>& choices);
/// Seconds, from HH:MM:SS or SLURM's D-HH:MM:SS.
double read_duration(const GivenOption& option);

/// The shortest texts that give the same values back.
std::string write_number(double number);
std::string write_numbers(const std::vector<double>& numbers);
std::string write_duration(double seconds);

}  // namespace fvfeec
