#include "solvers/krylov_options.hpp"

#include <algorithm>
#include <array>
#include <sstream>
#include <vector>

#include "parallel/error.hpp"
#include "parallel/handle.hpp"

namespace fvfeec {
namespace {

/// The unpreconditioned residual of a stiff system may rise a long way before it falls.
constexpr double kDivergence = 1e30;

std::string value_of(const std::string& option) {
  std::array<char, 256> text{};
  check_petsc(PetscOptionsGetString(nullptr, nullptr, option.c_str(), text.data(), text.size(), nullptr));
  return text.data();
}

/// In lower case, and without the prefix.
std::vector<std::string> names_under(const std::string& prefix) {
  char* all = nullptr;
  check_petsc(PetscOptionsGetAll(nullptr, &all));
  std::istringstream words(all);
  check_petsc(PetscFree(all));
  std::vector<std::string> names;
  for (std::string word; words >> word;) {
    std::ranges::transform(word, word.begin(), [](unsigned char letter) { return std::tolower(letter); });
    if (word.starts_with(prefix)) names.push_back(word.substr(prefix.size()));
  }
  return names;
}

bool is_plain(const std::string& name) {
  constexpr std::array<std::string_view, 8> kPlain{
      "ksp_rtol", "ksp_atol",    "ksp_divtol",           "ksp_max_it",
      "ksp_view", "ksp_monitor", "ksp_converged_reason", "pc_type"};
  return std::ranges::find(kPlain, name) != kPlain.end();
}

/// Solvers within a preconditioner, as in -acoustic_mg_levels_pc_type, read their options only when it is set
/// up. So set one up on a small Laplacian.
void read_inner_options(MPI_Comm comm, const std::string& prefix) {
  constexpr PetscInt kRows = 200;
  Handle<Mat, MatDestroy> matrix;
  check_petsc(MatCreateAIJ(comm, kRows, kRows, PETSC_DETERMINE, PETSC_DETERMINE, 3, nullptr, 0, nullptr,
                           matrix.put()));
  PetscInt first = 0;
  PetscInt last = 0;
  check_petsc(MatGetOwnershipRange(matrix, &first, &last));
  for (PetscInt row = first; row < last; ++row) {
    for (PetscInt column = std::max(row - 1, first); column < std::min(row + 2, last); ++column) {
      check_petsc(MatSetValue(matrix, row, column, row == column ? 2 : -1, INSERT_VALUES));
    }
  }
  check_petsc(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
  check_petsc(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
  Handle<PC, PCDestroy> pc;
  check_petsc(PCCreate(comm, pc.put()));
  check_petsc(PCSetOptionsPrefix(pc, prefix.c_str()));
  check_petsc(PCSetOperators(pc, matrix, matrix));
  check_petsc(PCSetFromOptions(pc));
  check_petsc(PCSetUp(pc));
  check_petsc(PCSetUpOnBlocks(pc));
}

KrylovOptions read_options(KSP ksp, const std::string& prefix) {
  KrylovOptions options;
  const std::string pc_option = "-" + prefix + "pc_type";
  const std::string pc_type = value_of(pc_option);
  if (prefix == "alfven_" && (pc_type == "multigrid" || pc_type == PCMG)) {
    throw InputError(
        pc_option + " " + pc_type +
        ": geometric multigrid does not serve this system. Leave the option out for the automatic choice.");
  }
  if (pc_type == PCMG) {
    throw InputError(pc_option + " mg: PETSc's PCMG is given no coarse grids. Use multigrid, gamg or hypre.");
  }
  const auto* ours = std::ranges::find(kPreconditioningNames, pc_type);
  if (ours != kPreconditioningNames.end())
    options.wanted = static_cast<Preconditioning>(ours - kPreconditioningNames.begin());

  // PETSc must not see the names of our own preconditioners.
  const bool hidden = options.wanted || pc_type == "auto";
  if (hidden) check_petsc(PetscOptionsClearValue(nullptr, pc_option.c_str()));
  check_petsc(KSPSetFromOptions(ksp));
  if (hidden) {
    check_petsc(PetscOptionsSetValue(nullptr, pc_option.c_str(), pc_type.c_str()));
    value_of(pc_option);  // marks it as used
  } else if (pc_type != PCSHELL) {
    options.pc_type = pc_type;
  }

  double atol = 0;
  check_petsc(KSPGetTolerances(ksp, &options.rtol, &atol, nullptr, nullptr));
  if (!value_of("-" + prefix + "ksp_atol").empty()) options.atol = atol;
  options.rtol_given = !value_of("-" + prefix + "ksp_rtol").empty();
  options.needs_matrix = !options.pc_type.empty() && pc_type != PCNONE && pc_type != PCJACOBI;
  const std::vector<std::string> given = names_under("-" + prefix);
  options.any_given = !given.empty();
  options.plain = options.pc_type.empty() && std::ranges::all_of(given, is_plain);
  if (options.needs_matrix) read_inner_options(PetscObjectComm(reinterpret_cast<PetscObject>(ksp)), prefix);
  return options;
}

}  // namespace

KrylovOptions configure(KSP ksp, const std::string& system, double rtol) {
  const std::string prefix = system + "_";
  PC pc = nullptr;
  check_petsc(KSPSetOptionsPrefix(ksp, prefix.c_str()));
  check_petsc(KSPSetType(ksp, KSPCG));
  check_petsc(KSPSetNormType(ksp, KSP_NORM_UNPRECONDITIONED));
  check_petsc(KSPSetTolerances(ksp, rtol, 0, kDivergence, PETSC_DEFAULT));
  check_petsc(KSPGetPC(ksp, &pc));
  check_petsc(PCSetType(pc, PCSHELL));
  return read_options(ksp, prefix);
}

}  // namespace fvfeec
