#pragma once

#include <string>
#include <string_view>

namespace fvfeec {

inline constexpr std::string_view kCommandLine = "command line";

/// An option as the user gave it.
struct GivenOption {
  std::string name;    ///< without the dash
  std::string value;   ///< without quotes; empty if there was none
  std::string origin;  ///< "case.opts:12" or kCommandLine; empty for a default
  int precedence = 0;  ///< the same within one file, and higher for a source that wins

  /// As in "case.opts:12: -rho".
  std::string label() const;
  /// Throws an InputError that names the file, line and option.
  [[noreturn]] void refuse(std::string_view reason) const;
};

}  // namespace fvfeec
