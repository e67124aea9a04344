#include "options/petsc_names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <limits>

#include "formula/formula_text.hpp"
#include "formula/text.hpp"
#include "options/values.hpp"

namespace fvfeec {
namespace {

constexpr std::array kSolvers{"alfven_", "acoustic_",  "resistive_", "conduction_",
                              "scalar_", "potential_", "projection_"};

bool ends_with_any(const std::string& name, std::initializer_list<const char*> endings) {
  return std::ranges::any_of(endings, [&](const char* ending) { return name.ends_with(ending); });
}

/// PETSc reads these as it starts or ends, where a bad value would crash it or lose the report.
bool is_switch(const std::string& name) {
  constexpr std::array kNames{"log_view_memory",   "log_sync",     "options_left",  "options_monitor",
                              "memory_view",       "malloc_debug", "fp_trap",       "get_total_flops",
                              "no_signal_handler", "skip_petscrc", "on_error_abort"};
  return std::ranges::count(kNames, name) > 0;
}

void check_viewer(const GivenOption& option) {
  if (option.value.empty() || option.value.starts_with(':') || option.value.starts_with("ascii")) return;
  option.refuse(fmt::format("to write into a file, put a colon before its name: -{} :{}", option.name,
                            text::excerpt(option.value)));
}

void rewrite_text(GivenOption& option) {
  if (ends_with_any(option.name, {"log_view", "options_view", "ksp_converged_reason"})) {
    check_viewer(option);
  } else if (option.name.ends_with("_type")) {
    if (option.value.empty()) option.refuse("a value is missing");
    if (ends_with_any(option.name, {"ksp_type", "pc_type", "hypre_type", "gamg_type"}))
      option.value = text::lower(option.value);
  } else if (const auto number = plain_number(text::plain(option.value))) {
    option.value = write_number(*number);
  }
}

std::vector<std::string> list_common_options() {
  std::vector<std::string> names{"log_view",        "log_view_memory", "log_trace",      "log_sync",
                                 "options_left",    "options_view",    "memory_view",    "malloc_debug",
                                 "malloc_dump",     "malloc_view",     "info",           "fp_trap",
                                 "da_processors_x", "da_processors_y", "da_processors_z"};
  for (const std::string solver : kSolvers) {
    for (const char* option : {"ksp_type",
                               "ksp_rtol",
                               "ksp_atol",
                               "ksp_divtol",
                               "ksp_max_it",
                               "ksp_norm_type",
                               "ksp_monitor",
                               "ksp_monitor_true_residual",
                               "ksp_monitor_singular_value",
                               "ksp_converged_reason",
                               "ksp_view",
                               "ksp_cg_single_reduction",
                               "ksp_gmres_restart",
                               "pc_type",
                               "pc_hypre_type",
                               "pc_hypre_boomeramg_strong_threshold",
                               "pc_gamg_type",
                               "pc_gamg_threshold",
                               "pc_mg_levels",
                               "mg_levels_ksp_type",
                               "mg_levels_ksp_max_it",
                               "mg_levels_pc_type",
                               "mg_coarse_ksp_type",
                               "mg_coarse_pc_type",
                               "sub_ksp_type",
                               "sub_pc_type"}) {
      names.push_back(solver + option);
    }
  }
  return names;
}

}  // namespace

std::string solver_prefix(const std::string& name) {
  // Any other -scalar_NAME makes a passive scalar.
  const auto has = [&](const char* part) { return name.find(part) != std::string::npos; };
  if (name.starts_with("scalar_") && !has("_ksp_") && !has("_pc_") && !has("_mat_view")) return "";
  const auto* found =
      std::ranges::find_if(kSolvers, [&](const char* solver) { return name.starts_with(solver); });
  return found == kSolvers.end() ? "" : *found;
}

bool is_petsc_option(const std::string& name) {
  constexpr std::array kFamilies{"da_",  "dm_",     "vec_",    "mat_",      "matptap_",  "matmatmult_", "sf_",
                                 "log_", "malloc_", "memory_", "on_error_", "debugger_", "objects_dump"};
  // PETSc's other -options_ would read files or change prefixes behind our back.
  constexpr std::array kNames{"info",
                              "fp_trap",
                              "options_left",
                              "options_view",
                              "options_monitor",
                              "start_in_debugger",
                              "stop_for_debugger",
                              "citations",
                              "get_total_flops",
                              "no_signal_handler",
                              "skip_petscrc",
                              "use_gpu_aware_mpi",
                              "build_twosided"};
  return !solver_prefix(name).empty() || std::ranges::count(kNames, name) > 0 ||
         std::ranges::any_of(kFamilies, [&](const char* family) { return name.starts_with(family); });
}

const std::vector<std::string>& common_petsc_options() {
  static const std::vector<std::string> names = list_common_options();
  return names;
}

ValueRule petsc_rule(GivenOption& target) {
  constexpr double kLargest = std::numeric_limits<int>::max();
  const std::string& name = target.name;
  const auto store = [&target](const GivenOption&, const std::vector<double>& numbers) {
    target.value = write_numbers(numbers);
    if (target.name.ends_with("ksp_rtol") && numbers.front() >= 1)
      target.refuse("must be below 1, but is " + target.value);
  };
  if (is_switch(name)) return FlagRule{[&target](bool on) { target.value = on ? "" : "false"; }};
  if (name.starts_with("da_processors_"))
    return NumberRule{.range = Range::integers(1, kLargest), .store = store};
  if (ends_with_any(name, {"_max_it", "_max_iter", "_restart", "_levels", "_its", "_overlap", "_nsmooths"}))
    return NumberRule{.range = Range::integers(0, kLargest), .store = store};
  if (name.ends_with("pc_gamg_threshold"))
    return NumberRule{.range = Range::between(-1, 1), .split = split_numbers, .store = store};
  if (ends_with_any(name, {"_rtol", "_atol", "_divtol", "strong_threshold", "_omega", "_fill"}))
    return NumberRule{.range = Range::at_least(0), .store = store};
  return [&target](const GivenOption&) { rewrite_text(target); };
}

}  // namespace fvfeec
