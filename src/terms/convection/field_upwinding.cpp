#include "terms/convection/field_upwinding.hpp"

#include "derham/cross_product.hpp"
#include "kernel/loop.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "physics/reconstruction.hpp"
#include "sides/conducting.hpp"
#include "sides/tally.hpp"

namespace fvfeec {
namespace {

/// What a value of component C of B on the edges along A exceeds that by which each product carries along
/// axis B. It is in flux form.
template <Scalar Value, int C, int B, int A>
FVFEEC_INLINE auto over_centred(const Value& value, const FaceField& field, Axis<C> c, Axis<B> b,
                                Axis<A> /*a*/) {
  return times_kappa(value - mean<Weights::plain>(field[c], b), c);
}

template <Scalar Value, int C, int B, int A>
FVFEEC_INLINE auto over_centred(const Value& value, const NodeVectorField& field, Axis<C> c, Axis<B> b,
                                Axis<A> a) {
  const auto varies = either(1.0, constant_at<edge(A)>(field.grid().spec().active(b) ? 1 : 0));
  return varies * (times_kappa(value, c) - mean(field[c], a));
}

template <int A, class Centred>
void find_electric_field(const Carried& carried, const FaceField& B, const Centred& factor, EdgeField& E) {
  constexpr Axis<A> a;
  // What upwinding adds to the flux of component c of B along axis b.
  const auto excess = [&](auto c, auto b) FVFEEC_LAMBDA {
    const auto wind = mean(mean<Weights::linear>(times_kappa(carried.u[b], b), b), a);
    const auto weight = mean(mean(carried.slope_weight, b), a);
    return if_varying(b,
                      wind * over_centred(upwind(carried.limiter, B[c], weight, wind, b), factor, c, b, a));
  };
  constexpr auto b = a.next();
  constexpr auto c = b.next();
  compute(B.grid(), B.grid().box(1), set(E[a], times_kappa(excess(b, c) - excess(c, b), a)));
}

void induce(EdgeField& E, const FaceField& B, double dt, const FaceField& base, Energy energy,
            Conserved& out) {
  const Grid& grid = B.grid();
  clear_conducting_sides(E);
  fill_beyond_boundaries(1, {E, Beyond::linear});
  if (energy == Energy::gas) return compute(grid, grid.box(), set(out.B, base - dt * curl(E)));
  compute(grid, grid.box(), set(out.B, base - dt * curl(E)),
          set(out.energy, out.energy - dt * div(poynting_flux(E, B))));
  count_flux(grid, poynting_flux(E, B), dt, out.entered.energy);
}

}  // namespace

void upwind_field(const Carried& carried, const FaceField& B, double dt, const FaceField& base,
                  const Method& method, Conserved& out) {
  FVFEEC_PROFILE("FieldUpwinding");
  const Grid& grid = B.grid();
  EdgeField E(grid);
  const auto find = [&](const auto& factor) {
    find_electric_field<0>(carried, B, factor, E);
    find_electric_field<1>(carried, B, factor, E);
    find_electric_field<2>(carried, B, factor, E);
  };
  if (method.cross_product == CrossProduct::orthogonal) {
    NodeVectorField projected(grid);
    compute(grid, grid.box(2), set(projected, project(B)));
    find(projected);
  } else {
    find(B);
  }
  spare_tied_layer(B, E);
  induce(E, B, dt, base, method.energy, out);
}

void upwind_entering_field(const EdgeField& u, const FaceField& B, double dt, Conserved& out) {
  const Grid& grid = B.grid();
  if (grid.spec().all_periodic()) return out.B.copy_from(B);
  EdgeField E(grid);
  E.fill(0);
  on_sides(grid, &SideCondition::upwind_field, u, B, E);
  induce(E, B, dt, B, Energy::total, out);
}

}  // namespace fvfeec
