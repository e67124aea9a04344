#include "solvers/spd_solver.hpp"

#include <fmt/format.h>
#include <petsc/private/petscimpl.h>

#include <cmath>
#include <exception>
#include <set>

#include "parallel/error.hpp"
#include "solvers/assembly.hpp"
#include "solvers/krylov_options.hpp"
#include "solvers/lean_vectors.hpp"
#include "solvers/preconditioner.hpp"

namespace fvfeec {
namespace {

Handle<KSP, KSPDestroy> new_ksp(const Grid& grid) {
  Handle<KSP, KSPDestroy> ksp;
  check_petsc(KSPCreate(grid.comm().get(), ksp.put()));
  return ksp;
}

}  // namespace

class SpdSolver::Implementation {
 public:
  Implementation(const Grid& grid, const std::string& name, int components, double rtol, Log log,
                 Memory memory)
      : grid_(grid),
        name_(name),
        components_(components),
        log_(std::move(log)),
        workspace_(memory == Memory::shared ? Workspace::of(grid) : std::make_shared<Workspace>(grid)),
        ksp_(new_ksp(grid)),
        options_(configure(ksp_, name, rtol)),
        preconditioner_(grid, components, options_, *workspace_) {}

  double* rhs() const { return workspace_->vector(0); }
  const double* solution() { return lean_ ? lean_->solution_values() : workspace_->vector(1); }

  Outcome solve(const LinearOperator& matrix, double negligible, const Demand& demand) {
    if (rhs_ == nullptr) connect();
    matrix_ = &matrix;
    if (lean_) lean_->begin();
    // PETSc must not trust a norm that it remembers from the last solve, but will remember this one.
    double initial = 0;
    for (Vec vector : {rhs_, solution_})
      check_petsc(PetscObjectStateIncrease(reinterpret_cast<PetscObject>(vector)));
    check_petsc(VecNorm(rhs_, NORM_2, &initial));
    const double atol = options_.atol.value_or(std::isfinite(negligible) ? negligible : 0);
    const double loosest =
        options_.rtol_given ? demand.rtol : std::min(demand.rtol, demand.residual / initial);
    const double rtol = lean_ && initial < atol ? options_.rtol : prepare(loosest);
    check_petsc(KSPSetTolerances(ksp_, rtol, atol, PETSC_DEFAULT, PETSC_DEFAULT));
    // An option may tell PETSc to start from what is there.
    check_petsc(VecSet(solution_, 0));
    const int code = KSPSolve(ksp_, rhs_, solution_);
    preconditioner_.release();
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
    check_petsc(code);
    return outcome(rtol * initial, atol);
  }

 private:
  Outcome outcome(double goal, double atol) const {
    KSPConvergedReason reason{};
    PetscInt iterations = 0;
    double residual = 0;
    check_petsc(KSPGetConvergedReason(ksp_, &reason));
    check_petsc(KSPGetIterationNumber(ksp_, &iterations));
    check_petsc(KSPGetResidualNorm(ksp_, &residual));
    // PETSc also reports success when a method such as preonly has not looked at the residual, and when
    // r . z has vanished.
    if (reason == KSP_CONVERGED_ITS && !(true_residual() <= std::max(goal, atol))) reason = KSP_DIVERGED_ITS;
    if (reason == KSP_CONVERGED_ATOL && residual > std::max(goal, atol)) reason = KSP_DIVERGED_BREAKDOWN;
    return {reason > 0, static_cast<int>(iterations), reason > 0 ? "" : KSPConvergedReasons[reason], goal,
            reason == KSP_DIVERGED_INDEFINITE_MAT};
  }

  void connect() {
    const auto size = static_cast<PetscInt>(components_ * grid_.box().size());
    if (options_.plain) lean_.emplace(grid_, components_, *workspace_);
    for (int n = 0; n < 2 && !lean_; ++n) {
      check_petsc(VecCreateMPIWithArray(grid_.comm().get(), 1, size, PETSC_DECIDE, workspace_->vector(n),
                                        ordinary_[n].put()));
    }
    rhs_ = lean_ ? lean_->rhs() : ordinary_[0];
    solution_ = lean_ ? lean_->solution() : ordinary_[1];
    check_petsc(
        MatCreateShell(grid_.comm().get(), size, size, PETSC_DETERMINE, PETSC_DETERMINE, this, shell_.put()));
    check_petsc(MatShellSetManageScalingShifts(shell_));
    check_petsc(MatShellSetOperation(shell_, MATOP_MULT, reinterpret_cast<void (*)()>(multiply)));
    check_petsc(MatShellSetOperation(shell_, MATOP_GET_DIAGONAL, reinterpret_cast<void (*)()>(diagonal)));
    check_petsc(KSPSetOperators(ksp_, shell_, shell_));
    if (!options_.pc_type.empty()) return;
    PC pc = nullptr;
    check_petsc(KSPGetPC(ksp_, &pc));
    check_petsc(PCShellSetContext(pc, this));
    check_petsc(PCShellSetApply(pc, precondition));
    check_petsc(PCShellSetName(pc, "chosen by fvfeec for each solve"));
  }

  /// Returns the relative tolerance.
  double prepare(double loosest) {
    const double rtol = preconditioner_.prepare(*matrix_, loosest);
    if (options_.pc_type.empty()) {
      const std::string_view name = kPreconditioningNames[static_cast<int>(preconditioner_.chosen())];
      if (is_news(name))
        log_(fmt::format("{} solver: {} preconditioner, at a Courant number of {:.3g}", name_, name,
                         preconditioner_.courant()));
      return rtol;
    }
    if (is_news(options_.pc_type))
      log_(fmt::format("{} solver: PETSc's preconditioner {}", name_, options_.pc_type));
    if (options_.needs_matrix) {
      check_petsc(KSPSetOperators(ksp_, shell_, assemble(grid_, *matrix_, components_)));
    } else {
      // This is how a shell says that its entries have changed.
      check_petsc(MatAssemblyBegin(shell_, MAT_FINAL_ASSEMBLY));
      check_petsc(MatAssemblyEnd(shell_, MAT_FINAL_ASSEMBLY));
    }
    return rtol;
  }

  bool is_news(std::string_view choice) { return log_ && named_.insert(choice).second; }

  double true_residual() const {
    Handle<Vec, VecDestroy> residual;
    double norm = 0;
    check_petsc(VecDuplicate(rhs_, residual.put()));
    check_petsc(MatResidual(shell_, rhs_, solution_, residual));
    check_petsc(VecNorm(residual, NORM_2, &norm));
    return norm;
  }

  /// Calls `map(in, out)` with the entries of two vectors.
  template <class Map>
  void with_arrays(Vec from, Vec to, const Map& map) {
    const double* in = nullptr;
    double* out = nullptr;
    check_petsc(VecGetArrayRead(from, &in));
    check_petsc(VecGetArrayWrite(to, &out));
    const LinearOperator::Product product = map(in, out);
    check_petsc(VecRestoreArrayWrite(to, &out));
    check_petsc(VecRestoreArrayRead(from, &in));
    if (lean_) lean_->remember(from, to, product);
  }

  /// An exception must not cross PETSc's C frames, so it waits for KSPSolve to return.
  template <class Object, class Work>
  static PetscErrorCode guarded(Object object, PetscErrorCode (*context)(Object, void*),
                                const Work& work) noexcept {
    Implementation* self = nullptr;
    if (const PetscErrorCode code = context(object, static_cast<void*>(&self)); code != 0) return code;
    try {
      work(*self);
      return 0;
    } catch (...) {
      self->failure_ = std::current_exception();
      return PETSC_ERR_LIB;
    }
  }

  static PetscErrorCode multiply(Mat shell, Vec x, Vec y) {
    return guarded(shell, MatShellGetContext, [&](Implementation& self) {
      self.with_arrays(x, y,
                       [&](const double* in, double* out) { return self.matrix_->apply_and_dot(in, out); });
    });
  }

  static PetscErrorCode diagonal(Mat shell, Vec entries) {
    return guarded(shell, MatShellGetContext, [&](Implementation& self) {
      double* out = nullptr;
      check_petsc(VecGetArrayWrite(entries, &out));
      self.matrix_->diagonal(out);
      check_petsc(VecRestoreArrayWrite(entries, &out));
    });
  }

  static PetscErrorCode precondition(PC pc, Vec r, Vec z) {
    return guarded(pc, PCShellGetContext, [&](Implementation& self) {
      double norm = 0;
      check_petsc(KSPGetResidualNorm(self.ksp_, &norm));
      self.with_arrays(
          r, z, [&](const double* in, double* out) { return self.preconditioner_.apply(in, norm, out); });
    });
  }

  const Grid& grid_;
  std::string name_;
  int components_;
  Log log_;
  std::shared_ptr<Workspace> workspace_;
  Handle<KSP, KSPDestroy> ksp_;
  KrylovOptions options_;
  Preconditioner preconditioner_;
  std::optional<LeanVectors> lean_;
  std::array<Handle<Vec, VecDestroy>, 2> ordinary_;
  Vec rhs_ = nullptr;
  Vec solution_ = nullptr;
  Handle<Mat, MatDestroy> shell_;
  std::set<std::string_view> named_;
  const LinearOperator* matrix_ = nullptr;
  std::exception_ptr failure_;
};

SpdSolver::SpdSolver(const Grid& grid, const std::string& name, int components, double rtol, Log log,
                     Memory memory)
    : self_(std::make_unique<Implementation>(grid, name, components, rtol, std::move(log), memory)) {}

SpdSolver::~SpdSolver() = default;

double* SpdSolver::rhs() { return self_->rhs(); }

const double* SpdSolver::solution() const { return self_->solution(); }

SpdSolver::Outcome SpdSolver::solve(const LinearOperator& matrix, double negligible, const Demand& demand) {
  return self_->solve(matrix, negligible, demand);
}

}  // namespace fvfeec
