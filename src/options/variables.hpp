#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "options/config.hpp"

namespace fvfeec {

/// As options spell them.
inline constexpr std::array<std::string_view, 8> kVariableNames{"rho", "p",  "ux", "uy",
                                                                "uz",  "bx", "by", "bz"};

inline constexpr std::string_view kScalarPrefix = "scalar_";
inline constexpr std::string_view kFixedPrefix = "fixed_";

/// The `side_number` of the side that an option's name ends in, after an underscore.
std::optional<int> side_ending(std::string_view option);
/// The VARIABLE of a name such as fixed_VARIABLE_SIDE; empty for any other.
std::string_view fixed_variable_in(std::string_view option);

/// The index of a passive scalar, which is added unless it is there. The names stay sorted. Refuses the
/// option if the name will not do.
std::size_t add_scalar(const std::string& name, const GivenOption& option, Config& config);

/// The datasets that a snapshot of a curved grid has for viewers. No variable has a dot in its name.
inline constexpr const char* kDrawnPoints = "points.xyz";
inline std::string drawn_name(const std::string& variable) { return variable + ".drawn"; }
inline bool is_for_viewers(const std::string& dataset) {
  return dataset == kDrawnPoints || dataset.ends_with(drawn_name(""));
}

inline bool is_coordinate_name(const std::string& dataset) {
  return dataset == "x" || dataset == "y" || dataset == "z";
}

}  // namespace fvfeec
