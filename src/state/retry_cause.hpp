#pragma once

#include <array>
#include <string_view>

namespace fvfeec {

/// Why a step was taken again.
enum class RetryCause { unphysical, solver, leftover, curvature };

/// As in the summary.
constexpr std::array<std::string_view, 4> kRetryCauseNames{"unphysical", "solver", "leftover", "curvature"};

}  // namespace fvfeec
