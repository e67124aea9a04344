#pragma once

#include "sides/boundary_rows.hpp"
#include "sides/stage_sides.hpp"
#include "state/field_product.hpp"
#include "state/stage.hpp"
#include "terms/implicit_solve.hpp"

namespace fvfeec {

/// The Lorentz force and induction, implicit: the paper's section 3.5.3.
class Alfvenic {
 public:
  Alfvenic(const Constraints& constraints, const BoundaryRows& rows, CountedSolver& solver,
           StageSides& sides);

  /// Solves for the velocity with the pressure `p` held, starting from `u` and `B_guess`. Sets B of `out`,
  /// and its momentum and energy to what they are before the pressure acts. `pushed` is the stage's momentum
  /// with the body force. `B_guess` may be `out.B`.
  void advance(const Stage& stage, const EdgeField& pushed, const NodeField& p, const FaceField& B_guess,
               EdgeField& u, State& out);

 private:
  void find_residual(const Stage& stage, const FieldProduct& product, const EdgeField& pushed,
                     const NodeField& p, const EdgeField& u, const EdgeField& u_theta);
  /// Imposes the sides on the current of the field that E induces, which is stored beside them only.
  void close_induced_current(const Stage& stage, const EdgeField& E, const NodeField& p, EdgeField& J) const;
  void correct_velocity(const Stage& stage, const FieldProduct& product, EdgeField& u);

  const Constraints& constraints_;
  const BoundaryRows& rows_;
  CountedSolver& solver_;
  StageSides& sides_;
};

}  // namespace fvfeec
