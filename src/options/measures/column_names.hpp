#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "options/config.hpp"

// The columns of history.csv. The options need them, since users add to them and compute with them.
namespace fvfeec {

/// Those that every row starts with.
inline constexpr std::string_view kLeadingColumns =
    "step,time,dt,mass,momentum_x,momentum_y,momentum_z,energy,kinetic,magnetic,max_div_b,min_rho,min_p,"
    "courant,alfven_iterations,acoustic_iterations,resistive_iterations,retries,floor_mass,floor_energy,"
    "mean_bx,mean_by,mean_bz";
inline constexpr const char* kHelicityColumn = "helicity";
inline constexpr const char* kLeftoverColumn = "leftover";
inline constexpr const char* kDiffusionColumn = "diffusion_iterations";
/// On curved grids only. On others the name is free for users.
inline constexpr const char* kAngularMomentumColumn = "angular_momentum";

/// What entered through each side that is not periodic, and from the sources: mass, then energy, for each.
std::vector<std::string> budget_column_names(const GridSpec& spec);
/// Whether the run may solve for conduction or the diffusion of a scalar, and so has kDiffusionColumn.
bool solves_diffusion(const Config& config);
/// The built-in ones that follow the leading ones in this run.
std::vector<std::string> further_column_names(const Config& config);
/// Whether any run on a Cartesian grid has a column of this name.
bool is_built_in_column(const std::string& name);

/// For rho, p, T, ux ... bz and the scalars, in that order.
std::vector<std::string> probe_column_names(const Probe& probe, const std::vector<std::string>& scalars);
/// All that the options add, in the order of the file.
std::vector<std::string> user_column_names(const Config& config);

}  // namespace fvfeec
