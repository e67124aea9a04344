#pragma once

#include <optional>

#include "terms/convection/momentum_flux.hpp"
#include "terms/dissipation/wave_step.hpp"

namespace fvfeec {

/// Where the fast wave outruns an Alfven front, the wave stress cannot correct the front's lag. This stronger
/// viscosity at unresolved jumps keeps it from ringing.
class FrontViscosity {
 public:
  /// Nothing if the step follows no front. Collective.
  static std::optional<FrontViscosity> of(const WaveStep& step);

  /// `fronts` is how much they count, from 0 to 1.
  FrontViscosity(const WaveStep& step, double fronts);

  /// Adds it to a stress on component C, and counts its work on the sides. The density of `out` needs two
  /// layers of ghosts.
  template <int C>
  void add_to(Interfaces<C>& stress, Conserved& out) const;

 private:
  const WaveStep& step_;
  NodeVectorField speed_;
  NodeField expansion_;
};

}  // namespace fvfeec
