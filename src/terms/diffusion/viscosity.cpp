#include "terms/diffusion/viscosity.hpp"

#include "derham/complex.hpp"
#include "derham/strain.hpp"
#include "kernel/loop.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "sides/wall_heat.hpp"

namespace fvfeec {
namespace {

FVFEEC_INLINE auto shear_strain(const EdgeField& u) {
  return by_axis([&](auto a) FVFEEC_LAMBDA {
    const auto b = a.next();
    const auto c = b.next();
    return strain(u[b], b, c) + strain(u[c], c, b);
  });
}

/// How much of the widening by a flow along x falls to z. The rest falls to y.
double hoop_share(const Grid& grid) { return grid.spec().coordinates == Coordinates::spherical ? 0.5 : 0; }

FVFEEC_INLINE auto normal_strain(const EdgeField& u) {
  const auto radial = hoop_strain(u.x, Axis<0>{});
  const double share = hoop_share(u.grid());
  return by_axis([&]<int A>(Axis<A> a) FVFEEC_LAMBDA {
    if constexpr (A == 0) {
      return diff(u[a], a);
    } else if constexpr (A == 1) {
      return diff(u[a], a) + (1 - share) * radial;
    } else {
      return diff(u[a], a) + (share * radial + hoop_strain(u.y, Axis<1>{}));
    }
  });
}

/// The divergence within a side across axis N, as the transpose of the shear beside that side has it.
template <int N>
void find_spreading(const EdgeField& u, const Side& side, NodeField& spreading) {
  const Metric& metric = u.grid().metric();
  const auto along = [&]<int T>(Axis<T> t) FVFEEC_LAMBDA {
    const auto entry = [&](Scale of_y) { return metric.scale(for_component(of_y, T), N, side.inner, kCell); };
    const auto flow = times<Factor::arm>(times<Factor::inverse_lever>(u[t], Axis<N>{}), Axis<N>{});
    return (T > N ? entry(Scale::arm_y) / entry(Scale::lever_y) : 1) * div_along(flow, t);
  };
  compute<Grids::mapped>(u.grid(), u.grid().box(1).plane(N, side.node),
                         set(spreading, along(Axis<N>{}.next()) + along(Axis<N>{}.next().next())));
}

FVFEEC_INLINE auto dissipation(const NodeVectorField& normal, const FaceField& shear, const EdgeField& u) {
  const auto stretching =
      by_axis([&](auto a) FVFEEC_LAMBDA { return if_varying(a, normal[a] * normal_strain(u)[a]); });
  return sum(stretching) + dot(shear, shear_strain(u));
}

}  // namespace

ViscousStress::ViscousStress(const Coefficient& viscosity, const EdgeField& u)
    : u_(u), normal_(u.grid()), shear_(u.grid()) {
  FVFEEC_PROFILE("Viscosity");
  const Grid& grid = u.grid();
  viscosity.visit([&](const auto& mu) {
    const auto on_faces =
        by_axis([&](auto a) FVFEEC_LAMBDA { return mean(mean(mu, a.next()), a.next().next()); });
    compute(grid, grid.box(1), set(normal_, fluxes(mu * (2 * normal_strain(u) - 2.0 / 3 * div(u)))),
            set(shear_, on_faces * shear_strain(u)));
  });
  if (grid.spec().is_curved()) {
    Excess& excess = excess_.emplace(Excess{NodeField(grid), NodeField(grid)});
    const double share = hoop_share(grid);
    compute<Grids::mapped>(grid, grid.box(1),
                           set(excess.x, normal_.x - (1 - share) * normal_.y - share * normal_.z),
                           set(excess.y, normal_.y - normal_.z));
  }
  // Mirrored ghosts show no stretching across a side that gas crosses. With -mu div u as the stress there, in
  // place of two thirds of that, the force is a symmetric operator.
  for (const Side& side : grid.sides()) {
    if (side.boundary.traits().impermeable) continue;
    const Box nodes = grid.box(1).plane(side.axis, side.node);
    if (!grid.spec().is_curved()) {
      for_each_index(nodes, [&](const Index3& at) { normal_[side.axis][at] *= 1.5; });
      continue;
    }
    NodeField spreading(grid);
    std::array{find_spreading<0>, find_spreading<1>, find_spreading<2>}[side.axis](u, side, spreading);
    for_each_index(nodes,
                   [&](const Index3& at) { normal_[side.axis][at] = -viscosity.at(at) * spreading[at]; });
  }
  fill_beyond_boundaries(1, {normal_, Beyond::sloped});
}

template <class Target>
void ViscousStress::add_force_to(double dt, Target& m) const {
  const auto force = by_axis([&](auto a) FVFEEC_LAMBDA {
    const auto b = a.next();
    const auto c = b.next();
    return diff(normal_[a], a) + strain_force(shear_[c], a, b) + strain_force(shear_[b], a, c);
  });
  compute(u_.grid(), u_.grid().box(), set(m, m + dt * force));
  if (!excess_) return;
  compute<Grids::mapped>(u_.grid(), u_.grid().box(), set(m.x, m.x + dt * hoop_force(excess_->x, Axis<0>{})),
                         set(m.y, m.y + dt * hoop_force(excess_->y, Axis<1>{})));
}

void ViscousStress::add_force(double dt, EdgeField& m) const { add_force_to(dt, m); }

void ViscousStress::add_force(double dt, double* packed_m) const {
  const auto m = packed<EdgeField>(u_.grid(), packed_m);
  add_force_to(dt, m);
}

void ViscousStress::add_work(double dt, Conserved& out) const {
  const Grid& grid = u_.grid();
  // With these averages the heat at each node is a sum of squares.
  const auto work = by_axis([&](auto a) FVFEEC_LAMBDA {
    const auto of_shear = [&](auto b, auto c) FVFEEC_LAMBDA {
      const auto speed =
          times<Factor::arm>(mean<Weights::linear>(times<Factor::inverse_lever>(u_[b], b), a), b);
      return mean_flux(shear_[c] * speed, a, b);
    };
    return mean<Weights::linear>(normal_[a], a) * u_[a] + of_shear(a.next(), a.next().next()) +
           of_shear(a.next().next(), a.next());
  });
  compute(grid, grid.box(), set(out.energy, out.energy + dt * div(work)));
  count_flux(grid, work, -dt, out.entered.energy);
  drain_into_sides(dt * dissipation(normal_, shear_, u_), out);
}

void ViscousStress::add_heat(double dt, NodeField& energy) const {
  compute(u_.grid(), u_.grid().box(), set(energy, energy + dt * dissipation(normal_, shear_, u_)));
}

void add_viscosity(const Coefficient& viscosity, const EdgeField& u, double dt, Conserved& out) {
  if (viscosity.is_zero()) return;
  const ViscousStress stress(viscosity, u);
  stress.add_force(dt, out.m);
  stress.add_work(dt, out);
}

}  // namespace fvfeec
