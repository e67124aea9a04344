#include "solvers/spd_solver.hpp"

#include <petscksp.h>

#include <cmath>
#include <exception>
#include <vector>

#include "parallel/error.hpp"
#include "parallel/handle.hpp"

namespace fvfeec {

class SpdSolver::Implementation {
 public:
  Implementation(const Grid& grid, const std::string& name, int components, double rtol)
      : grid_(grid), size_(static_cast<PetscInt>(components * grid.box().size())) {
    check_petsc(KSPCreate(grid.comm().get(), ksp_.put()));
    check_petsc(KSPSetOptionsPrefix(ksp_, (name + "_").c_str()));
    check_petsc(KSPSetType(ksp_, KSPCG));
    check_petsc(KSPSetNormType(ksp_, KSP_NORM_UNPRECONDITIONED));
    check_petsc(KSPSetTolerances(ksp_, rtol, 0, PETSC_DEFAULT, PETSC_DEFAULT));
    PC pc = nullptr;
    check_petsc(KSPGetPC(ksp_, &pc));
    check_petsc(PCSetType(pc, PCJACOBI));
    check_petsc(KSPSetFromOptions(ksp_));
    check_petsc(KSPGetTolerances(ksp_, nullptr, &atol_, nullptr, nullptr));
  }

  double* rhs() {
    if (values_.empty()) allocate();
    return values_.data();
  }
  const double* solution() const { return values_.data() + size_; }

  Outcome solve(const LinearOperator& matrix, double negligible) {
    matrix_ = &matrix;
    check_petsc(mark_changed(shell_));
    check_petsc(KSPSetTolerances(ksp_, PETSC_DEFAULT,
                                 atol_ > 0                   ? atol_
                                 : std::isfinite(negligible) ? negligible
                                                             : 0,
                                 PETSC_DEFAULT, PETSC_DEFAULT));
    const int code = KSPSolve(ksp_, rhs_, solution_);
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
    check_petsc(code);
    KSPConvergedReason reason{};
    PetscInt iterations = 0;
    check_petsc(KSPGetConvergedReason(ksp_, &reason));
    check_petsc(KSPGetIterationNumber(ksp_, &iterations));
    return {reason > 0, static_cast<int>(iterations), reason > 0 ? "" : KSPConvergedReasons[reason]};
  }

 private:
  static PetscErrorCode mark_changed(Mat mat) {
    const PetscErrorCode code = MatAssemblyBegin(mat, MAT_FINAL_ASSEMBLY);
    return code != 0 ? code : MatAssemblyEnd(mat, MAT_FINAL_ASSEMBLY);
  }

  template <class Work>
  static PetscErrorCode guarded(Mat mat, Work work) noexcept {
    Implementation* self = nullptr;
    if (const PetscErrorCode code = MatShellGetContext(mat, &self); code != 0) return code;
    try {
      work(*self->matrix_);
      return 0;
    } catch (...) {
      self->failure_ = std::current_exception();
      return PETSC_ERR_LIB;
    }
  }

  static PetscErrorCode multiply(Mat mat, Vec x, Vec y) {
    return guarded(mat, [&](const LinearOperator& matrix) {
      const double* in = nullptr;
      double* out = nullptr;
      check_petsc(VecGetArrayRead(x, &in));
      check_petsc(VecGetArrayWrite(y, &out));
      matrix.apply(in, out);
      check_petsc(VecRestoreArrayWrite(y, &out));
      check_petsc(VecRestoreArrayRead(x, &in));
    });
  }

  static PetscErrorCode diagonal(Mat mat, Vec entries) {
    return guarded(mat, [&](const LinearOperator& matrix) {
      double* out = nullptr;
      check_petsc(VecGetArrayWrite(entries, &out));
      matrix.diagonal(out);
      check_petsc(VecRestoreArrayWrite(entries, &out));
    });
  }

  void allocate() {
    MPI_Comm comm = grid_.comm().get();
    values_.resize(2 * static_cast<std::size_t>(size_) + 8);
    check_petsc(VecCreateMPIWithArray(comm, 1, size_, PETSC_DECIDE, values_.data(), rhs_.put()));
    check_petsc(VecCreateMPIWithArray(comm, 1, size_, PETSC_DECIDE, solution(), solution_.put()));
    check_petsc(MatCreateShell(comm, size_, size_, PETSC_DETERMINE, PETSC_DETERMINE, this, shell_.put()));
    check_petsc(MatShellSetOperation(shell_, MATOP_MULT, reinterpret_cast<void (*)()>(multiply)));
    check_petsc(MatShellSetOperation(shell_, MATOP_GET_DIAGONAL, reinterpret_cast<void (*)()>(diagonal)));
    check_petsc(KSPSetOperators(ksp_, shell_, shell_));
  }

  const Grid& grid_;
  PetscInt size_;
  double atol_ = 0;
  const LinearOperator* matrix_ = nullptr;
  std::exception_ptr failure_;
  std::vector<double> values_;
  Handle<Vec, VecDestroy> rhs_;
  Handle<Vec, VecDestroy> solution_;
  Handle<Mat, MatDestroy> shell_;
  Handle<KSP, KSPDestroy> ksp_;
};

SpdSolver::SpdSolver(const Grid& grid, const std::string& name, int components, double rtol, Log /*log*/)
    : self_(std::make_unique<Implementation>(grid, name, components, rtol)) {}

SpdSolver::~SpdSolver() = default;

double* SpdSolver::rhs() { return self_->rhs(); }

const double* SpdSolver::solution() const { return self_->solution(); }

SpdSolver::Outcome SpdSolver::solve(const LinearOperator& matrix, double negligible) {
  return self_->solve(matrix, negligible);
}

}  // namespace fvfeec
