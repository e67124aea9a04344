#pragma once

#include <array>
#include <string>
#include <string_view>

#include "options/config.hpp"

namespace fvfeec {

/// As options spell them.
inline constexpr std::array<std::string_view, 8> kVariableNames{"rho", "p",  "ux", "uy",
                                                                "uz",  "bx", "by", "bz"};

/// The index of a passive scalar, which is added unless it is there. The names stay sorted. Refuses the
/// option if the name will not do.
std::size_t add_scalar(const std::string& name, const GivenOption& option, Config& config);

}  // namespace fvfeec
