#pragma once

#include <cstddef>

// Input past these is refused. docs/options.md states them.
namespace fvfeec::limits {

constexpr std::size_t kFileBytes = std::size_t{16} << 20U;
constexpr std::size_t kFiles = 100;
constexpr std::size_t kOptions = 10'000;
constexpr std::size_t kWords = 1'000'000;  ///< outside comments, in all files
constexpr std::size_t kNameLength = 64;
constexpr std::size_t kFormulaLength = 19'000;  ///< muParser stops at 20,000
constexpr int kFormulaDepth = 256;              ///< of parentheses, and of names defined by other names
constexpr std::size_t kScalars = 100;
constexpr double kCellsPerAxis = 1e8;
constexpr double kSnapshots = 100'000;  ///< their names have five digits
constexpr double kSteps = 1e15;

}  // namespace fvfeec::limits
