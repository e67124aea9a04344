#include "terms/waves/alfvenic_operator.hpp"

#include "derham/cross_product.hpp"
#include "kernel/arithmetic.hpp"
#include "kernel/loop.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "sides/conducting.hpp"
#include "sides/side_field.hpp"

namespace fvfeec {

EdgeField& AlfvenicOperator::to_ideal_response(EdgeField& v) const {
  const Grid& grid = v.grid();
  EdgeField E(grid);
  product_.electric_field(v, grid.box(2), E);
  clear_conducting_sides(E);
  fill_beyond_boundaries(2, {E, Beyond::zero});  // the field on a side that does not conduct is held
  compute(grid, grid.box(1), set(v, curl(curl(E))));
  return v;
}

void AlfvenicOperator::apply(const double* x, double* y) const {
  FVFEEC_PROFILE("AlfvenicOperator");
  const Grid& grid = rho_.grid();
  EdgeField u(grid);
  unpack(x, u);
  constraints_.clear(u);
  fill_ghosts(2, {{u, Beyond::flow}});

  if (sides_ != nullptr) sides_->find_tension(product_, u, nullptr, nullptr);
  EdgeField& J = to_ideal_response(u);
  if (sides_ != nullptr) sides_->add_resistance(dt_, nullptr, J);
  clear_conducting_sides(J);
  fill_beyond_boundaries(1, J);

  product_.visit([&](const auto& B) {
    compute(grid, grid.box(),
            set(packed<EdgeField>(grid, y),
                to_edges(rho_) * packed<EdgeField>(grid, x) + dt_ * dt_ * lorentz_force(J, B)));
  });
  take_borne_force(product_, J, dt_ * dt_, y);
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

Multiplies AlfvenicOperator::multiplies() const {
  if (product_.kind() == CrossProduct::orthogonal) return Multiplies::on_nodes;
  return product_.kind() == CrossProduct::balanced ? Multiplies::on_edges : Multiplies::on_faces;
}

bool AlfvenicOperator::is_given(std::ptrdiff_t slot) const { return rows_.is_given(slot); }

void AlfvenicOperator::add_density_defect(double reference, const double* r, double* z) const {
  const Grid& grid = rho_.grid();
  const auto result = packed<EdgeField>(grid, z);
  compute(grid, grid.box(),
          set(result, packed<EdgeField>(grid, r) + reference * (reference / to_edges(rho_) - 1) * result));
  for (const auto& [index, weight] : rows_.rows())
    z[index] = weight > 0 ? r[index] + weight * (z[index] - r[index]) : 0;
}

}  // namespace fvfeec
