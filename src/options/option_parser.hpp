#pragma once

#include <string>

#include "options/option_table.hpp"

// CLI11's view of the option table. It is a heavy header, so one file includes it.
namespace fvfeec {

/// Reads the given options into the table's Config, in the table's order. Passes over PETSc's.
void parse_options(const OptionTable& table, const GivenOptions& given);

enum class HelpStyle { terminal, markdown };

/// The answer to -help, or the manual's tables.
std::string describe_options(HelpStyle style);
/// The answer to -version, without the line's end.
std::string version_line();

}  // namespace fvfeec
