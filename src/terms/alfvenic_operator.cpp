#include "terms/alfvenic_operator.hpp"

#include "derham/cross_product.hpp"
#include "mesh/arithmetic.hpp"
#include "mesh/halo.hpp"
#include "mesh/loop.hpp"
#include "parallel/profile.hpp"

namespace fvfeec {

void AlfvenicOperator::apply(const double* x, double* y) const {
  FVFEEC_PROFILE("AlfvenicOperator");
  const Grid& grid = rho_.grid();
  EdgeField u(grid);
  unpack(x, u);
  constraints_.clear(u);
  fill_ghosts(2, {{u, Beyond::flow}});

  EdgeField E(grid);
  product_.electric_field(u, grid.box(2), E);
  clear_closed_sides(E);
  fill_beyond_boundaries(2, {E, Beyond::zero});  // the field outside an open side does not change

  EdgeField& J = u;  // less memory to keep in the cache
  compute(grid, grid.box(1), set(J, curl(curl(E))));
  clear_closed_sides(J);
  fill_beyond_boundaries(1, J);

  product_.visit([&](const auto& B) {
    compute(grid, grid.box(),
            set(packed<EdgeField>(grid, y),
                to_edges(rho_) * packed<EdgeField>(grid, x) + dt_ * dt_ * cross(J, B)));
  });
  rows_.finish_product(x, y);
}

void AlfvenicOperator::diagonal(double* entries) const {
  const Grid& grid = rho_.grid();
  compute(grid, grid.box(), set(packed<EdgeField>(grid, entries), to_edges(rho_)));
  rows_.finish_diagonal(entries);
}

void AlfvenicOperator::divide_by_diagonal(std::span<const double> r, double* z) const {
  const Grid& grid = rho_.grid();
  compute(grid, grid.box(),
          set(packed<EdgeField>(grid, z), packed<EdgeField>(grid, r.data()) / to_edges(rho_)));
  rows_.finish_quotient(r.data(), z);
}

}  // namespace fvfeec
