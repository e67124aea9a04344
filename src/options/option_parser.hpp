#pragma once

#include <string>

#include "options/option_table.hpp"

// All that CLI11 does: it parses, checks and converts the options, and prints the help. Its header is slow to
// compile, so one file includes it.
namespace fvfeec {

/// Stores the given options in the table's Config, in the table's order. Passes over PETSc's.
void parse_options(OptionTable& table, const GivenOptions& given);

/// The same for an option whose name is not known beforehand: a member of a family, or one of PETSc's.
void parse_alone(const ValueRule& rule, const GivenOption& option, FormulaBook& book);

/// The answer to -help or -version; empty if neither is given.
std::string reply_to(const GivenOptions& given);
/// The answer to -version, without the line's end.
std::string version_line();

}  // namespace fvfeec
