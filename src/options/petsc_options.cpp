#include "options/petsc_options.hpp"

#include <algorithm>
#include <array>
#include <cstdio>

#include "formula/text.hpp"
#include "options/petsc_names.hpp"
#include "parallel/options_database.hpp"

namespace fvfeec {
namespace {

/// PETSc acts on these as the program ends.
bool is_read_at_exit(const std::string& name) {
  constexpr std::array kNames{"log_view",    "options_left", "options_view", "memory_view",    "malloc_view",
                              "malloc_dump", "objects_dump", "citations",    "get_total_flops"};
  return std::ranges::count(kNames, name) > 0;
}

/// The prefix of the innermost solver that a name such as alfven_mg_levels_ksp_type addresses, if that is one
/// that a preconditioner makes when it is set up.
std::string nested_prefix(const std::string& name) {
  constexpr std::array kParts{"mg_levels_",      "mg_coarse_", "mg_fine_", "sub_",
                              "redundant_",      "telescope_", "ksp_ksp_", "ksp_pc_",
                              "pc_gamg_esteig_", "esteig_"};
  const std::size_t outer = solver_prefix(name).size();
  std::size_t end = outer;
  while (outer > 0) {
    const std::string_view rest = std::string_view(name).substr(end);
    const auto* part = std::ranges::find_if(kParts, [&](const char* word) { return rest.starts_with(word); });
    const std::size_t digits = std::min(rest.find_first_not_of("0123456789"), rest.size());
    if (part != kParts.end()) {
      // The solver inside -pc_type ksp has the prefix ksp_.
      end += rest.starts_with("ksp_") ? 4 : std::string_view(*part).size();
    } else if (digits > 0 && end > outer && rest.substr(digits).starts_with('_')) {
      end += digits + 1;
    } else {
      break;
    }
  }
  return end > outer ? name.substr(0, end) : "";
}

/// The outcome of a solve, and matrices with their factorisations and coarsenings, exist only from then on.
bool is_read_in_solve(const std::string& name) {
  const std::string rest = name.substr(std::max(nested_prefix(name).size(), solver_prefix(name).size()));
  constexpr std::array kStarts{"mat_view",     "mat_mumps_", "mat_superlu_", "mat_cholmod_", "mat_umfpack_",
                               "mat_coarsen_", "matptap_",   "matmatmult_",  "mat_product_"};
  return rest == "ksp_converged_reason" ||
         std::ranges::any_of(kStarts, [&](const char* start) { return rest.starts_with(start); });
}

[[noreturn]] void refuse_as_unused(const GivenOption& option) {
  std::vector<std::string> others = common_petsc_options();
  const bool spelt_right = std::erase(others, option.name) > 0;
  const std::string hint = spelt_right ? "" : text::suggestion(option.name, others, "-");
  if (!hint.empty()) option.refuse("unknown option" + hint);
  option.refuse(
      "PETSc does not read this option: it is misspelt, or belongs to a solver or preconditioner that is not "
      "chosen");
}

}  // namespace

std::vector<std::string> petsc_start_words(const Config& config) {
  std::vector<std::string> words;
  for (const GivenOption& option : config.petsc_options) {
    if (!solver_prefix(option.name).empty()) continue;
    words.push_back("-" + option.name);
    if (!option.value.empty()) words.push_back(option.value);
  }
  return words;
}

PetscOptionsScope::PetscOptionsScope(const Config& config)
    : options_(config.petsc_options), restarts_(!config.output.restart.empty()) {
  for (const GivenOption& option : options_) {
    petsc::set_option(option.name, option.value);
    if (option.name == "log_view") petsc::start_profile();
  }
}

PetscOptionsScope::~PetscOptionsScope() {
  try {
    // -options_left and -options_view report on the database as PETSc ends.
    if (std::ranges::any_of(options_,
                            [](const GivenOption& option) { return option.name.starts_with("options_"); }))
      return;
    for (const GivenOption& option : options_) {
      if (!is_read_at_exit(option.name)) petsc::clear_option(option.name);
    }
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
  }
}

void PetscOptionsScope::blame(const LibraryError& error) const {
  // PETSc's message quotes the option, or at least its value.
  const std::string message = error.what();
  const std::vector<std::string> words = text::split(message, " \"'");
  for (const bool by_name : {true, false}) {
    for (const GivenOption& option : options_) {
      const std::string wanted = by_name ? "-" + option.name : option.value.substr(0, option.value.find(' '));
      if (std::ranges::count(words, wanted) > 0 && petsc::was_read(option.name)) {
        option.refuse(message.substr(0, message.rfind(" (")));
      }
    }
  }
}

void PetscOptionsScope::refuse_unused() const {
  for (const GivenOption& option : options_) {
    if (petsc::was_read(option.name) || is_read_at_exit(option.name) || is_read_in_solve(option.name))
      continue;
    // A restart repeats the options of the first start, but reads no initial file.
    if (restarts_ && solver_prefix(option.name) == "projection_") continue;
    const std::string prefix = nested_prefix(option.name);
    const bool may_nest =
        std::ranges::count(options_, solver_prefix(option.name) + "pc_type", &GivenOption::name) > 0;
    try {
      if (may_nest && !prefix.empty()) petsc::read_as_nested_solver(prefix);
    } catch (const LibraryError& error) {
      blame(error);
      throw;
    }
    if (!petsc::was_read(option.name)) refuse_as_unused(option);
  }
}

}  // namespace fvfeec
