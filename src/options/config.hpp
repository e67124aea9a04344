#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "formula/formula.hpp"
#include "formula/given_option.hpp"
#include "mesh/grid_spec.hpp"
#include "options/measures/measures.hpp"
#include "parallel/communicator.hpp"
#include "physics/gas.hpp"
#include "state/sources.hpp"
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

/// Those of one side, as in SideSources. A wall's constant velocity or temperature is in its Boundary
/// instead.
struct SideFormulas {
  std::array<Formula, 3> velocity;
  Formula temperature;
  Formula heat_flux;
  Formula p;
  Formula rho;
  std::array<Formula, 3> field;
  std::map<std::string, Formula> scalars;
};

/// The formulas of a problem. One that was not given is zero.
struct Problem {
  Formula rho;
  Formula p;
  std::array<Formula, 3> u;
  std::array<Formula, 3> b;
  std::array<Formula, 3> a;
  std::vector<Formula> scalars;  ///< in the order of Config::scalar_names
  bool hydrostatic = false;
  std::optional<GivenOption> initial_file;
  std::set<std::string> in_file;  ///< which of rho, p, u, B and the scalars it holds
  std::array<Formula, 3> acceleration;
  Formula heating;
  std::vector<std::pair<std::string, Formula>> exact;  ///< by variable: rho, p, ux, ..., bz or a scalar
  std::map<std::string, Formula> other_sources{};      ///< by their options' names
  std::array<SideFormulas, 6> sides{};                 ///< by `side_number`
  Formula temperature{};                               ///< the initial one, in place of rho or p
  // These three are given only if they vary. A constant is in Gas.
  Formula viscosity{};
  Formula resistivity{};
  Formula conductivity{};
  Formula parallel_conductivity{};
  std::map<std::string, Formula> diffusivities{};  ///< by the scalars' names
  Formula drag{};
  std::array<Formula, 3> electric_field{};
  Real3 rotation{};
  Formula sound_speed{};  ///< of an isothermal gas
  Stir stir{};
  Tables tables{};
  std::array<Formula, 3> stretching{};  ///< of s; GridSpec has the nodes that they give

  Formula& source(const std::string& option) { return option == "heating" ? heating : other_sources[option]; }
};

/// A run as its options describe it, checked and with every default filled in.
struct Config {
  GridSpec grid;
  Gas gas;
  Scheme scheme;
  StopRules stop;
  OutputPlan output;
  Problem problem;
  /// Those that are not ours but PETSc's.
  std::vector<GivenOption> petsc_options;
  /// The answer to -help or -version. If there is one, print it and stop: nothing else is filled in.
  std::string reply;
  bool check_only = false;
  std::vector<std::string> scalar_names;

  /// The text of options.opts.
  std::string resolved;
  /// The resolved options that decide the equations and the scheme, by name: a restart reports changes.
  std::map<std::string, std::string> physics;
  /// Things that are allowed, but that the user should hear of.
  std::vector<std::string> warnings;
  Measures measures{};

  // By a constant or by a formula.
  bool is_viscous() const { return gas.viscosity > 0 || problem.viscosity.given(); }
  bool is_resistive() const { return gas.resistivity > 0 || problem.resistivity.given(); }
  bool conducts_heat() const {
    return gas.conductivity > 0 || problem.conductivity.given() || !problem.parallel_conductivity.is_zero();
  }
  /// About how many bytes all ranks will need together, at the peak.
  double memory_needed(int ranks) const;
};

/// Reads a command line, without the program's name, and the files that it names. Rank 0 alone reads files.
/// Checks all that needs no grid, the ranks and the memory included, and throws an InputError on every rank.
/// Collective; needs MPI but not PETSc.
Config read_config(const std::vector<std::string>& arguments, const Communicator& comm = Communicator());

}  // namespace fvfeec
