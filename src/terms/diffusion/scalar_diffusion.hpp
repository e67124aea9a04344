#pragma once

#include <map>

#include "state/stage.hpp"
#include "terms/diffusion/node_diffusion.hpp"

namespace fvfeec {

/// div(rho D grad s) for each passive scalar that has a diffusivity, through the stages of one step.
class ScalarDiffusion {
 public:
  ScalarDiffusion(const Fluid& fluid, const State& state, CountedSolver& solver);

  /// Sets the scalars of `out` to those of a stage's start after `dt` of it. Collective.
  void advance(const Conserved& start, double dt, Conserved& out);
  void repeat(double times);

 private:
  const Fluid& fluid_;
  GivenNodes given_;
  std::map<std::size_t, NodeDiffusion> scalars_;  ///< by index
};

}  // namespace fvfeec
