#pragma once

#include <string>
#include <string_view>

namespace fvfeec {

/// An option as the user gave it.
struct GivenOption {
  std::string name;    ///< without the dash
  std::string value;   ///< without quotes; empty if there was none
  std::string origin;  ///< "case.opts:12" or "command line"; empty for a default

  /// As in "case.opts:12: -rho".
  std::string label() const;
  /// Throws an InputError that names the file, line and option.
  [[noreturn]] void refuse(std::string_view reason) const;
};

}  // namespace fvfeec
