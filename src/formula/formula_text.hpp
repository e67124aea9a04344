#pragma once

#include <optional>
#include <set>
#include <string>
#include <string_view>

#include "formula/given_option.hpp"

namespace fvfeec {

/// A formula made ready for muParser.
struct FormulaText {
  /// With Fortran's powers and exponents translated, and comparisons spelt as in formula_functions.hpp.
  std::string expression;
  std::set<std::string> variables;
  std::set<std::string> functions;
  bool compares = false;
};

/// Takes an option whose value is plain text. Refuses what muParser would misread in silence: a decimal
/// comma, an assignment, or a chain of comparisons; and a formula past the limits.
FormulaText scan_formula(const GivenOption& option);

/// The value of one finite number with an optional sign, such as -1.d-3; nothing for any other text.
std::optional<double> plain_number(std::string_view word);

}  // namespace fvfeec
