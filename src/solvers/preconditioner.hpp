#pragma once

#include <memory>
#include <vector>

#include "solvers/fourier/fourier_inverse.hpp"
#include "solvers/krylov_options.hpp"
#include "solvers/multigrid/multigrid.hpp"
#include "solvers/volume_weights.hpp"
#include "solvers/wall_eddies.hpp"
#include "solvers/workspace.hpp"

namespace fvfeec {

/// Chooses and applies one of our own preconditioners for each solve of a system.
class Preconditioner {
 public:
  Preconditioner(const Grid& grid, int components, const KrylovOptions& options, Workspace& workspace);

  /// Returns the relative tolerance for this solve, which is at most `loosest` if CG can reach that.
  /// Collective. The matrix must live until `release`.
  double prepare(const LinearOperator& matrix, double loosest = 1);
  /// After `prepare`: the solve must lower the residual by this factor, and need do no more.
  void aim_at(double reduction);
  void release();
  /// The next `prepare` keeps nothing of the earlier ones.
  void forget();

  Preconditioning chosen() const { return chosen_; }
  /// The largest wave Courant number that the survey met.
  double courant() const;

  /// Collective. `magnitude` is about the norm of r.
  void apply(const double* r, double magnitude, double* z);

 private:
  /// Between the best of the others and the profile inverse, which it also prepares.
  template <class Model, class... Arguments>
  void settle_choice(const Choice& other, double rtol, const Arguments&... arguments);
  void prepare_diffusion(double rtol);
  void prepare_tension(double rtol);
  double steepness() const;
  void apply_tension_fft(const double* r, FourierInverse::Precision precision, double* z);

  const Grid& grid_;
  int components_;
  const KrylovOptions& options_;
  Workspace& workspace_;

  const LinearOperator* matrix_ = nullptr;
  const DiffusionOperator* diffusion_ = nullptr;
  const TensionOperator* tension_ = nullptr;
  DiffusionOperator::Survey diffusion_survey_;
  TensionSurvey tension_survey_;
  double stiffness_ = 0;
  std::optional<double> profile_cost_;  ///< by its last survey
  bool single_ = false;
  bool two_transforms_ = false;
  std::optional<WallEddies> eddies_;
  Preconditioning chosen_ = Preconditioning::diagonal;
  std::vector<std::unique_ptr<Multigrid>> multigrids_;
  std::optional<VolumeWeighted> weighted_;  ///< for the weights of their rows, on a mapped grid
};

}  // namespace fvfeec
