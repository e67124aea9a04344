#pragma once

#include "sides/constraints.hpp"
#include "sides/stage_sides.hpp"
#include "sides/wall_heat.hpp"
#include "terms/implicit_solve.hpp"
#include "terms/waves/gas_terms.hpp"

namespace fvfeec {

/// The pressure force and the enthalpy flux, implicit: the paper's section 3.5.2.
class Acoustic {
 public:
  Acoustic(const Grid& grid, const Constraints& constraints, double rtol, const SpdSolver::Log& log);

  /// Solves for `out.p`, starting from `p_guess`, which may be `out.p`, and sets `u` to the velocity that it
  /// leaves. `out` holds the momentum and energy from before the pressure acts; with `last`, they are
  /// updated. The enthalpy is taken upwind of `wind`, which may be `u`.
  void advance(const Stage& stage, StageSides& sides, const NodeField& p_guess, const EdgeField& wind,
               bool last, EdgeField& u, State& out, const GasTerms& terms = {});

  CountedSolver& solver() { return solver_; }

 private:
  /// On the edges: the enthalpy per volume, and with c_h, the diffusivity of the pressure.
  struct Coefficients {
    EdgeField enthalpy;
    std::optional<EdgeField> diffusivity;
  };

  void linearise(const Stage& stage, const NodeField& inertia, const NodeField& p_theta, const EdgeField& m,
                 const EdgeField& wind, EdgeField& u, Coefficients& coefficients, EdgeField& weight) const;
  void add_other_fluxes(const Stage& stage, const StageSides& sides, const Coefficients& coefficients,
                        const NodeField& p_theta, const EdgeField& u, const Heated& out) const;
  void weigh_boundaries(NodeField& mass, EdgeField& weight, double* residual) const;
  void finish(const Stage& stage, const StageSides& sides, const Coefficients& coefficients,
              const NodeField& p_theta, EdgeField& u, State& out, const GasTerms& terms) const;

  const Grid& grid_;
  const Constraints& constraints_;
  CountedSolver solver_;
};

}  // namespace fvfeec
