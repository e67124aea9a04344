#include "terms/convection/bounds.hpp"

#include "derham/complex.hpp"
#include "kernel/loop.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "physics/reconstruction.hpp"

namespace fvfeec {
namespace {

/// How far a smooth extremum may pass the values around it.
FVFEEC_INLINE auto smooth_room(const NodeField& f) {
  return 0.5 * sum(by_axis([&](auto a) FVFEEC_LAMBDA { return if_varying(a, smooth_bend(f, a)); }));
}

/// Sets `flux` to `safe` and as much of the rest as each node can gain and lose, on `layers` of edges below
/// the box and one fewer above it.
template <Vector Safe, Scalar Gain, Scalar Loss>
FVFEEC_INLINE void correct(const Safe& safe, const Gain& most_gain, const Loss& most_loss, double dt,
                           int layers, EdgeField& flux) {
  const Grid& grid = flux.grid();
  const auto extra = flux - safe;
  const auto share = [&](const auto& most, const auto& rate) FVFEEC_LAMBDA {
    const auto usable = max(most, 1e-300);
    return usable / max(dt * rate, usable);
  };
  NodeField taken(grid);
  NodeField given(grid);
  compute(grid, grid.box(), set(taken, share(most_gain, leaving(grid, -extra))),
          set(given, share(most_loss, leaving(grid, extra))));
  fill_ghosts(layers, {taken, given});
  compute(grid, grid.box(layers, layers - 1),
          set(flux, fluxes(safe + extra * min(donor(given, extra), donor(taken, -extra)))));
}

}  // namespace

void bound_mass_flux(const NodeField& rho, const EdgeField& u, double dt, EdgeField& flux) {
  FVFEEC_PROFILE("Bounds");
  // Of the mass that the first-order flux leaves in a node. What stays behind must still carry the velocity's
  // errors.
  constexpr double kMostDrained = 0.7;
  const Grid& grid = rho.grid();
  const auto safe = u * donor(rho, u);
  const auto first_order = rho - dt * div(safe);
  const auto least = least_nearby(rho);
  const auto room = dt * abs(div(u)) * rho + min(smooth_room(rho), kMostRoom * least);
  correct(safe, max(most_nearby(rho) - first_order, 0.0) + room,
          min(max(first_order - least, 0.0) + room, kMostDrained * rho * (1 - dt * leaving(grid, u))), dt, 2,
          flux);
}

void bound_scalar_flux(const Tracer& tracer, double dt, EdgeField& flux) {
  FVFEEC_PROFILE("Bounds");
  const auto& [value, rho, mass_flux, range] = tracer;
  const auto safe = mass_flux * donor(value, mass_flux);
  const auto first_order = rho * value - dt * div(safe);
  const auto mass = rho - dt * div(mass_flux);
  const auto room = smooth_room(value);
  correct(safe, mass * min(most_nearby(value) + room, range.most) - first_order,
          first_order - mass * max(least_nearby(value) - room, range.least), dt, 1, flux);
}

}  // namespace fvfeec
