#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

// One line of a table, as people and their programs write it.
namespace fvfeec {

struct TableFields {
  std::vector<std::string> words;  ///< in ASCII where they can be, without quotes; none for a comment
  bool has_semicolon = false;
  bool has_bare_commas = false;  ///< they alone separate the words, as in 1,2
};

/// Spaces, tabs, semicolons and bars separate. So does a comma, unless it stands between two digits on a line
/// that has one of the others.
TableFields split_table_line(std::string_view line);

/// A finite number with a decimal point or comma, and with an exponent as C or Fortran prints it.
std::optional<double> table_number(std::string word);

}  // namespace fvfeec
