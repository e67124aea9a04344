#include "terms/field_upwinding.hpp"

#include "derham/cross_product.hpp"
#include "mesh/halo.hpp"
#include "mesh/loop.hpp"
#include "parallel/profile.hpp"
#include "physics/reconstruction.hpp"
#include "terms/constraints.hpp"

namespace fvfeec {
namespace {

template <int A>
void find_electric_field(const Carried& carried, const FaceField& B, EdgeField& E) {
  constexpr Axis<A> a;
  // What upwinding adds to the flux of component c of B along axis b.
  const auto excess = [&](auto c, auto b) FVFEEC_LAMBDA {
    const auto wind = mean(mean(carried.u[b], b), a);
    const auto weight = mean(mean(carried.slope_weight, b), a);
    return if_varying(b, wind * (upwind(carried.limiter, B[c], weight, wind, b) - mean(B[c], b)));
  };
  constexpr auto b = a.next();
  constexpr auto c = b.next();
  compute(B.grid(), B.grid().box(1), set(E[a], excess(b, c) - excess(c, b)));
}

}  // namespace

void upwind_field(const Carried& carried, const FaceField& B, double dt, const FaceField& base,
                  Conserved& out) {
  FVFEEC_PROFILE("FieldUpwinding");
  const Grid& grid = B.grid();
  EdgeField E(grid);
  find_electric_field<0>(carried, B, E);
  find_electric_field<1>(carried, B, E);
  find_electric_field<2>(carried, B, E);
  clear_closed_sides(E);
  fill_beyond_boundaries(1, {E, Beyond::linear});
  compute(grid, grid.box(), set(out.B, base - dt * curl(E)),
          set(out.energy, out.energy - dt * div(cross(E, B))));
}

}  // namespace fvfeec
