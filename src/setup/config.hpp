#pragma once

#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "mesh/grid_spec.hpp"
#include "physics/gas.hpp"
#include "time/scheme.hpp"

namespace fvfeec {

struct StopRules {
  double t_end = 0;
  std::optional<std::int64_t> max_steps;
  std::optional<double> wall_seconds;
};

struct OutputPlan {
  std::filesystem::path directory;
  std::optional<double> snapshot_dt;
  std::vector<double> snapshot_times;        ///< ascending
  std::vector<std::string> snapshot_fields;  ///< of rho, p, u, B and the scalars; empty means all
  bool single_precision = false;
  std::optional<double> checkpoint_dt;
  double checkpoint_minutes = 30;
  bool helicity = false;
  bool overwrite = false;
  std::string restart;  ///< empty, "auto" or a file
};

/// A run as its options describe it, checked and with every default filled in.
struct Config {
  GridSpec grid;
  Gas gas;
  Scheme scheme;
  StopRules stop;
  OutputPlan output;
  bool check_only = false;
  std::vector<std::string> scalar_names;

  /// The text of options.opts.
  std::string resolved;
  /// The resolved options that decide the equations and the scheme, by name: a restart reports changes.
  std::map<std::string, std::string> physics;
  /// Things that are allowed, but that the user should hear of.
  std::vector<std::string> warnings;
};

}  // namespace fvfeec
