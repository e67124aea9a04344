#include "terms/sources/centrifugal_force.hpp"

#include "derham/cross_product.hpp"
#include "kernel/reduce.hpp"
#include "mesh/halo.hpp"
#include "physics/energy.hpp"
#include "state/derived.hpp"
#include "terms/sources/body_force.hpp"

namespace fvfeec {
namespace {

FVFEEC_INLINE auto angular_velocity(const EdgeField& u) {
  return by_axis([&](auto a) FVFEEC_LAMBDA { return times<Factor::inverse_lever>(u[a], a); });
}

}  // namespace

// In a rigid rotation it is exactly a gradient.
EdgeField centrifugal_acceleration(const EdgeField& u) {
  const Grid& grid = u.grid();
  const auto of_angle = [&]<int B>(Axis<B> b, auto a) FVFEEC_LAMBDA {
    const auto rate = mean<turning(B)>(mean(angular_velocity(u)[b], b), a);
    return square(rate) * diff(0.5 * square(times<Factor::lever>(constant_at<kNode>(1), b)), a);
  };
  constexpr Axis<0> x;
  constexpr Axis<1> y;
  constexpr Axis<2> z;
  EdgeField acceleration(grid);
  compute<Grids::mapped>(grid, grid.box(), set(acceleration.x, of_angle(y, x) + of_angle(z, x)),
                         set(acceleration.y, of_angle(z, y)), set(acceleration.z, 0.0));
  return acceleration;
}

CentrifugalForce::CentrifugalForce(const State& state, const EdgeField* body)
    : state_(state), body_(body), borne_(state.grid()), unbalanced_(state.grid()), lateness_(state.grid()) {
  borne_.fill(0);
}

void CentrifugalForce::begin_step(double /*time*/) {
  const Grid& grid = state_.grid();
  const GridSpec& spec = grid.spec();
  EdgeField u(grid);
  find_ghosted_velocity(state_, u);
  const auto rates = largest<Grids::mapped>(grid, abs(angular_velocity(u).y), abs(angular_velocity(u).z));
  turning_ = 0;
  for (const int axis : {1, 2}) turning_ += spec.is_angle(axis) && !spec.active(axis) ? rates[axis - 1] : 0;

  EdgeField outwards = centrifugal_acceleration(u);
  const EdgeField& g = body_ != nullptr ? *body_ : borne_;
  const auto borne = min(max(-outwards, min(g, 0.0)), max(g, 0.0));
  // Gas that crosses cells along phi takes steps that follow what its turning drives.
  const double counts = spec.active(spec.azimuth()) ? 0 : 1;
  compute<Grids::mapped>(grid, grid.box(), set(borne_, borne),
                         set(unbalanced_, g - borne + counts * (outwards + borne)));
  fill_ghosts(1, {{borne_, Beyond::flow}, {unbalanced_, Beyond::flow}, {outwards, Beyond::flow}});

  // The two stages would let an epicycle grow, unless the force is taken later by (Omega dt)^2 of the step.
  // Where the pressure bears a fast rotation, sound needs four times that.
  const auto unborne = sum(to_nodes(abs(outwards + borne_))) / (sum(to_nodes(abs(outwards))) + 1e-300);
  const auto fast = min(8 * kinetic_energy(state_.rho, u) / state_.p, 1.0);
  compute<Grids::mapped>(grid, grid.box(), set(lateness_, 1 + 3 * unborne * fast));
  fill_ghosts(1, {lateness_});
}

void CentrifugalForce::add_rates(const GasLaw& law, SourceRates& rates) const {
  constexpr double kPerTurning = 4;  // the default step then takes 39 for a turn
  rates.turning = kPerTurning * turning_;
  rates.buoyancy += buoyancy_rate(law, state_, unbalanced_);
}

void CentrifugalForce::add_explicit(const Flow& flow, double dt, Conserved& out) {
  const Grid& grid = out.grid();

  const double late = flow.reach == 0 ? 0 : 2 * dt * dt * flow.reach / (flow.reach - 1);
  const auto change = late * to_edges(lateness_) * square(angular_velocity(flow.u)) *
                      (flow.u - flow.later.m / to_edges(flow.later.rho));
  EdgeField u(grid);
  compute<Grids::mapped>(grid, grid.box(), set(u, flow.u + change));
  fill_ghosts(1, {{u, Beyond::flow}});
  const EdgeField outwards = centrifugal_acceleration(u);
  const auto mass = dt * to_edges(flow.rho);
  compute<Grids::mapped>(grid, grid.box(), set(out.m, out.m + mass * (outwards + borne_)),
                         set(out.energy, out.energy + dot(mass * flow.u, borne_)));
}

}  // namespace fvfeec
