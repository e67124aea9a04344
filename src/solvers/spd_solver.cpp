#include "solvers/spd_solver.hpp"

#include <fmt/format.h>

#include <cmath>
#include <exception>
#include <numeric>
#include <set>

#include "parallel/error.hpp"
#include "parallel/petsc_success.hpp"
#include "solvers/assembly.hpp"
#include "solvers/krylov_options.hpp"
#include "solvers/krylov_vectors.hpp"
#include "solvers/preconditioner.hpp"
#include "solvers/volume_weights.hpp"

namespace fvfeec {
namespace {

Handle<KSP, KSPDestroy> new_ksp(const Grid& grid) {
  Handle<KSP, KSPDestroy> ksp;
  check_petsc(KSPCreate(grid.comm().get(), ksp.put()));
  return ksp;
}

void refuse_on_mapped_grid(const std::string& name, int components, std::optional<Preconditioning> wanted) {
  constexpr std::string_view kAdvice = "Use profile, or leave the option out for the automatic choice.";
  if (wanted == Preconditioning::fft)
    throw InputError(
        fmt::format("-{}_pc_type fft: the FFT needs a uniform Cartesian grid. {}", name, kAdvice));
  if (wanted == Preconditioning::multigrid && components > 1) {
    throw InputError(fmt::format(
        "-{}_pc_type multigrid: on a stretched or curved grid it serves only scalars. {}", name, kAdvice));
  }
}

void check_nested(const Grid& grid, const std::string& name) {
  if (name == "alfven" && !grid.is_mapped() && grid.spec().active_axes() > 1) return;
  throw InputError(fmt::format(
      "-{}_pc_type nested: it serves only the alfven system, on a uniform Cartesian grid in two or three "
      "dimensions. Leave the option out for the automatic choice.",
      name));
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
        preconditioner_(grid, components, options_, *workspace_) {
    if (grid.is_mapped()) refuse_on_mapped_grid(name, components, options_.wanted);
    if (options_.wanted == Preconditioning::nested) check_nested(grid, name);
    if (grid.is_mapped()) weighted_.emplace(grid, components);
  }

  bool has_options() const { return options_.any_given; }
  double* rhs() const { return workspace_->vector(0); }
  const double* solution() const { return workspace_->vector(1); }

  Outcome solve(const LinearOperator& matrix, double negligible, const Demand& demand) {
    KrylovVectors& vectors = vectors_ ? *vectors_ : connect();
    if (weighted_) weighted_->take(matrix);
    matrix_ = weighted_ ? &*weighted_ : &matrix;
    vectors.touch();
    double initial = 0;
    check_petsc(VecNorm(vectors.rhs(), NORM_2, &initial));  // which PETSc remembers for the solve
    const double atol = options_.atol.value_or(std::isfinite(negligible) ? negligible : 0);
    const double loosest =
        options_.rtol_given ? demand.rtol : std::min(demand.rtol, demand.residual / initial);
    // A set-up costs a few iterations, so it is saved only while a solve takes no more.
    constexpr int kFewIterations = 4;
    if (!demand.resembles_last || last_iterations_ > kFewIterations) preconditioner_.forget();
    const double rtol = options_.plain && initial < atol ? options_.rtol : prepare(matrix, loosest);
    check_petsc(KSPSetTolerances(ksp_, rtol, atol, PETSC_DEFAULT, PETSC_DEFAULT));
    goal_ = std::max(rtol * initial, atol);
    if (initial >= atol) preconditioner_.aim_at(goal_ / initial);
    if (weighted_) {
      weighted_->weigh(rhs());
      vectors.touch();
    }
    // An option may tell PETSc to start from what is there.
    if (!options_.plain) check_petsc(VecSet(vectors.solution(), 0));
    const PetscErrorCode code = KSPSolve(ksp_, vectors.rhs(), vectors.solution());
    preconditioner_.release();
    if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
    check_petsc(code);
    Outcome result = outcome(vectors, rtol * initial, atol);
    last_iterations_ = result.iterations;
    if (!result.converged && preconditioner_.chosen() == Preconditioning::nested)
      workspace_->discard_nested();
    return result;
  }

 private:
  Outcome outcome(const KrylovVectors& vectors, double goal, double atol) const {
    KSPConvergedReason reason{};
    PetscInt iterations = 0;
    double residual = 0;
    check_petsc(KSPGetConvergedReason(ksp_, &reason));
    check_petsc(KSPGetIterationNumber(ksp_, &iterations));
    check_petsc(KSPGetResidualNorm(ksp_, &residual));
    // PETSc also reports success when a method such as preonly has not looked at the residual, and when
    // r . z has vanished.
    if (reason == KSP_CONVERGED_ITS && !(true_residual(vectors) <= std::max(goal, atol)))
      reason = KSP_DIVERGED_ITS;
    if (reason == KSP_CONVERGED_ATOL && residual > std::max(goal, atol)) reason = KSP_DIVERGED_BREAKDOWN;
    return {reason > 0, static_cast<int>(iterations), reason > 0 ? "" : KSPConvergedReasons[reason], goal,
            reason == KSP_DIVERGED_INDEFINITE_MAT};
  }

  KrylovVectors& connect() {
    const auto size = static_cast<PetscInt>(components_ * grid_.box().size());
    check_petsc(
        MatCreateShell(grid_.comm().get(), size, size, PETSC_DETERMINE, PETSC_DETERMINE, this, shell_.put()));
    check_petsc(MatShellSetManageScalingShifts(shell_));
    check_petsc(MatShellSetOperation(shell_, MATOP_MULT, reinterpret_cast<void (*)()>(multiply)));
    check_petsc(MatShellSetOperation(shell_, MATOP_GET_DIAGONAL, reinterpret_cast<void (*)()>(diagonal)));
    check_petsc(KSPSetOperators(ksp_, shell_, shell_));
    if (weighted_) check_petsc(KSPSetConvergenceTest(ksp_, judge_per_volume, this, nullptr));
    if (options_.pc_type.empty()) {
      PC pc = nullptr;
      check_petsc(KSPGetPC(ksp_, &pc));
      check_petsc(PCShellSetContext(pc, this));
      check_petsc(PCShellSetApply(pc, precondition));
      check_petsc(PCShellSetName(pc, "chosen by fvfeec for each solve"));
    }
    return vectors_.emplace(grid_, components_, *workspace_, options_.plain);
  }

  /// Returns the relative tolerance.
  double prepare(const LinearOperator& matrix, double loosest) {
    const double rtol = preconditioner_.prepare(matrix, loosest);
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

  double true_residual(const KrylovVectors& vectors) const {
    Handle<Vec, VecDestroy> residual;
    double norm = 0;
    check_petsc(VecDuplicate(vectors.rhs(), residual.put()));
    check_petsc(MatResidual(shell_, vectors.rhs(), vectors.solution(), residual));
    check_petsc(VecNorm(residual, NORM_2, &norm));
    return norm;
  }

  /// Calls `map(in, out)` with the entries of two vectors.
  template <class Map>
  static void with_arrays(Vec from, Vec to, const Map& map) {
    const double* in = nullptr;
    double* out = nullptr;
    check_petsc(VecGetArrayRead(from, &in));
    check_petsc(VecGetArrayWrite(to, &out));
    map(in, out);
    check_petsc(VecRestoreArrayWrite(to, &out));
    check_petsc(VecRestoreArrayRead(from, &in));
  }

  /// An exception must not cross PETSc's C frames, so it waits for KSPSolve to return.
  template <class Object, class Work>
  static PetscErrorCode guarded(Object object, PetscErrorCode (*context)(Object, void*),
                                const Work& work) noexcept {
    Implementation* self = nullptr;
    if (const PetscErrorCode code = context(object, static_cast<void*>(&self)); code != 0) return code;
    try {
      work(*self);
      return kPetscSuccess;
    } catch (...) {
      self->failure_ = std::current_exception();
      return PETSC_ERR_LIB;
    }
  }

  static PetscErrorCode multiply(Mat shell, Vec x, Vec y) {
    return guarded(shell, MatShellGetContext, [&](Implementation& self) {
      with_arrays(x, y, [&](const double* in, double* out) { self.matrix_->apply(in, out); });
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

  /// KSPCG keeps its residual where the right-hand side was, if it was lent that.
  static PetscErrorCode judge_per_volume(KSP ksp, PetscInt /*iteration*/, PetscReal /*norm*/,
                                         KSPConvergedReason* reason, void* context) {
    auto& self = *static_cast<Implementation*>(context);
    Vec built = nullptr;
    const double* entries = self.rhs();
    if (!self.options_.plain) {
      PetscCall(KSPBuildResidual(ksp, nullptr, nullptr, &built));
      PetscCall(VecGetArrayRead(built, &entries));
    }
    const std::span<const double> residual = self.weighted_->per_volume(entries);
    if (built != nullptr) PetscCall(VecRestoreArrayRead(built, &entries));
    PetscCall(VecDestroy(&built));
    const double norm = std::sqrt(self.grid_.comm().sum(
        std::transform_reduce(residual.begin(), residual.end(), residual.begin(), 0.0)));
    *reason = !std::isfinite(norm) ? KSP_DIVERGED_NANORINF
              : norm <= self.goal_ ? KSP_CONVERGED_RTOL
                                   : KSP_CONVERGED_ITERATING;
    return kPetscSuccess;
  }

  static PetscErrorCode precondition(PC pc, Vec r, Vec z) {
    return guarded(pc, PCShellGetContext, [&](Implementation& self) {
      double norm = 0;
      check_petsc(KSPGetResidualNorm(self.ksp_, &norm));
      with_arrays(r, z, [&](const double* in, double* out) {
        self.preconditioner_.apply(self.weighted_ ? self.weighted_->per_volume(in).data() : in, norm, out);
      });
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
  std::optional<VolumeWeighted> weighted_;
  double goal_ = 0;  ///< of a residual without those weights
  int last_iterations_ = 0;
  std::optional<KrylovVectors> vectors_;
  Handle<Mat, MatDestroy> shell_;
  std::set<std::string_view> named_;
  const LinearOperator* matrix_ = nullptr;
  std::exception_ptr failure_;
};

SpdSolver::SpdSolver(const Grid& grid, const std::string& name, int components, double rtol, Log log,
                     Memory memory)
    : self_(std::make_unique<Implementation>(grid, name, components, rtol, std::move(log), memory)) {}

SpdSolver::~SpdSolver() = default;

bool SpdSolver::has_options() const { return self_->has_options(); }

double* SpdSolver::rhs() { return self_->rhs(); }

const double* SpdSolver::solution() const { return self_->solution(); }

SpdSolver::Outcome SpdSolver::solve(const LinearOperator& matrix, double negligible, const Demand& demand) {
  return self_->solve(matrix, negligible, demand);
}

}  // namespace fvfeec
