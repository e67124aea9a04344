#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "formula/formula.hpp"

namespace fvfeec {

/// What a column of the history makes of a state formula.
enum class Reduction { integral, mean, max, min, rate, growth };

/// As in -history_mean_NAME.
inline constexpr std::array<std::string_view, 6> kReductionNames{"integral", "mean", "max",
                                                                 "min",      "rate", "growth"};

struct ReducedColumn {
  std::string name;
  Reduction reduction;
  Formula formula;
};

struct DerivedColumn {
  std::string name;
  GivenOption option;
  Formula formula{};  ///< its `state_inputs` are columns
};

struct Probe {
  std::string name;
  GivenOption option;
  Real3 position;
};

struct Profile {
  std::string name;
  int axis;
  Formula formula;
};

struct Slice {
  std::string name;
  int axis;
  double position;
};

/// What a run measures as it goes.
struct Measures {
  std::vector<ReducedColumn> reduced;
  std::vector<Probe> probes;
  std::vector<DerivedColumn> derived;  ///< each after those that it uses
  std::vector<Profile> profiles;
  std::vector<Slice> slices;
  /// Zero is every step, and infinity only the start and the end.
  std::optional<double> profile_dt;
  std::optional<double> slice_dt;
  std::optional<double> steady_tol;
  std::vector<std::string> steady_fields;  ///< of rho, p, T, u, B and the scalars; empty means all
};

}  // namespace fvfeec
