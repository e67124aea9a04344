#pragma once

#include <memory>
#include <string>
#include <vector>

#include "solvers/choice.hpp"
#include "solvers/multigrid/multigrid.hpp"
#include "solvers/workspace.hpp"

namespace fvfeec {

/// Chooses and applies one of our own preconditioners for each solve of a system.
class Preconditioner {
 public:
  /// `system` is the options prefix. Without `wanted`, the choice is automatic.
  Preconditioner(const Grid& grid, std::string system, int components, std::optional<Preconditioning> wanted,
                 Workspace& workspace);

  /// Collective. The matrix must live until `release`. Some Krylov methods need the preconditioner to be
  /// linear to the last bit: `exact` forbids single precision.
  void prepare(const LinearOperator& matrix, double rtol, bool exact);
  void release();

  Preconditioning chosen() const { return chosen_; }
  /// The largest wave Courant number that the survey met.
  double courant() const;

  /// Collective. `magnitude` is about the norm of r.
  void apply(const double* r, double magnitude, double* z);

 private:
  void prepare_diffusion(double rtol);
  void prepare_tension(double rtol);
  [[noreturn]] void refuse(const std::string& why) const;

  const Grid& grid_;
  std::string system_;
  int components_;
  std::optional<Preconditioning> wanted_;
  Workspace& workspace_;

  const LinearOperator* matrix_ = nullptr;
  const DiffusionOperator* diffusion_ = nullptr;
  const TensionOperator* tension_ = nullptr;
  DiffusionOperator::Survey diffusion_survey_;
  TensionSurvey tension_survey_;
  double stiffness_ = 0;
  bool single_ = false;
  Preconditioning chosen_ = Preconditioning::diagonal;
  std::vector<std::unique_ptr<Multigrid>> multigrids_;
};

}  // namespace fvfeec
