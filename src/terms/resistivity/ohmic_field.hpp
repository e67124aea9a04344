#pragma once

#include <optional>

#include "state/stage.hpp"
#include "terms/implicit_solve.hpp"
#include "terms/resistivity/resistive_operator.hpp"

namespace fvfeec {

/// R = (1 + dt curl eta curl)^-1: what resistivity leaves of a change of B by the end of a stage.
class Diffusion {
 public:
  Diffusion(const Grid& grid, const Coefficient& resistivity, double dt, const BoundaryRows& rows,
            CountedSolver& solver);

  /// Turns a current into the electric field eta J, on `layers` of ghosts.
  void resist(int layers, EdgeField& J) const;
  /// dt times a typical eta.
  double spread() const { return spread_; }
  /// The largest eigenvalue of the second term.
  double stiffness() const { return stiffness_; }
  const ResistiveOperator& matrix() const { return matrix_; }

  /// On the own points, and closely enough to be part of a linear operator. Collective.
  void apply(FaceField& change) const;

 private:
  void apply_polynomial(FaceField& change) const;

  std::optional<EdgeField> varying_;  ///< eta, with two layers of ghosts
  double uniform_;
  ResistiveOperator matrix_;
  const BoundaryRows& rows_;
  CountedSolver& solver_;
  double dt_;
  double spread_;
  double stiffness_;
  int degree_ = 0;  ///< of the polynomial, if that is cheaper than a solve
};

/// The electric field eta J during one coupled stage. It is corrected and never found anew, since the
/// round-off in the curl of a strong field would come back multiplied by the stiffness.
class OhmicField {
 public:
  /// Starts from the current of `guess`. `inner_solver` serves within the velocity's operator.
  OhmicField(const Stage& stage, const BoundaryRows& rows, CountedSolver& solver, CountedSolver& inner_solver,
             const FaceField& guess);

  const EdgeField& value() const { return E_; }
  const Diffusion& diffusion() const { return diffusion_; }
  /// If not, the field may lag behind a correction of the velocity.
  bool is_stiff() const;

  /// Makes it that of the B which it and the electric field `ideal` induce.
  void solve(const EdgeField& ideal, const Demand& demand);
  void add_to(EdgeField& E) const;
  /// Adds the stage's eta J^2.
  void add_heat(NodeField& energy) const;

 private:
  const Stage& stage_;
  const BoundaryRows& rows_;
  CountedSolver& solver_;
  Diffusion diffusion_;
  int layers_;
  EdgeField E_;
  FaceField B_;  ///< whose current E_ is
};

}  // namespace fvfeec
