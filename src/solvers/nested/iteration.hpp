#pragma once

#include "solvers/chebyshev.hpp"
#include "solvers/nested/system.hpp"

namespace fvfeec::nested {

/// Chebyshev's iteration on a System. Each step is one pass through the slabs, in which the parts of the
/// operator follow each other at a distance, so what lies between them never leaves the cache.
class Iteration {
 public:
  explicit Iteration(System& system);

  /// The solution needs its ghosts, and loses them. The direction of the pass changes no bit, and one that
  /// starts where the last one ended finds more in the cache.
  void advance(Chebyshev::Weights weights, bool upwards);

  Components source;  ///< the right-hand side over the mass
  Components solution;
  Components earlier;  ///< the solution before that

 private:
  template <int D, Multiplies Where>
  friend class Pass;

  /// N slabs that are used in turn.
  template <int N>
  struct Ring {
    explicit Ring(Slabs& slabs) : first(slabs.take(N)) {}
    float* first;
  };
  template <int N>
  using Rings = std::array<Ring<N>, 3>;
  template <int N>
  static Rings<N> take_rings(Slabs& slabs) {
    return {Ring<N>(slabs), Ring<N>(slabs), Ring<N>(slabs)};
  }

  const System& system_;
  Rings<2> electric_;
  Rings<2> change_;
  Rings<3> current_;
  Ring<2> pressure_;
};

}  // namespace fvfeec::nested
