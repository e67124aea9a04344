#pragma once

#include "derham/complex.hpp"
#include "state/scalar_range.hpp"
#include "state/state.hpp"

// Flux-corrected transport (Zalesak 1979). The first-order upwind flux of the step's start keeps a quantity
// between its neighbours' values. Of what a better flux adds to that, each edge keeps as much as leaves both
// of its nodes within those bounds. A smooth extremum widens them. Both limiters are collective.
namespace fvfeec {

/// What a flux takes out of each node, per time.
template <Vector V>
FVFEEC_INLINE auto leaving(const Grid& grid, const V& flux) {
  const auto outwards = [](auto below, auto above) FVFEEC_LAMBDA {
    return max(to_pack(above), Pack{}) - min(to_pack(below), Pack{});
  };
  return sum(by_axis([&](auto a) FVFEEC_LAMBDA {
    return if_varying(a, per_volume(grid, between(outwards, times_kappa(flux[a], a), a), a));
  }));
}

/// Limits a mass flux, on `box(2, 1)`, that carries `rho` for `dt` with the velocity u. Compression and
/// expansion widen the bounds too. No node gives away more mass than it starts with.
void bound_mass_flux(const NodeField& rho, const EdgeField& u, double dt, EdgeField& flux);

/// A scalar that such a mass flux carries.
struct Tracer {
  const NodeField& value;  ///< per mass, at the start, with two layers of ghosts
  const NodeField& rho;    ///< at the start
  const EdgeField& mass_flux;
  ScalarRange range;  ///< that no extremum may leave
};

/// Limits its flux, on `box(1, 0)`.
void bound_scalar_flux(const Tracer& tracer, double dt, EdgeField& flux);

}  // namespace fvfeec
