#include "terms/acoustic_operator.hpp"

#include "derham/complex.hpp"
#include "mesh/arithmetic.hpp"
#include "mesh/halo.hpp"
#include "mesh/loop.hpp"
#include "parallel/profile.hpp"

namespace fvfeec {

void AcousticOperator::apply(const double* x, double* y) const {
  FVFEEC_PROFILE("AcousticOperator");
  const Grid& grid = mass_.grid();
  NodeField p(grid);
  unpack(x, p);
  fill_ghosts(1, {p});
  compute(grid, grid.box(), set(packed<NodeField>(grid, y), mass_ * p - div(weight_ * grad(p))));
}

void AcousticOperator::diagonal(double* entries) const {
  const Grid& grid = mass_.grid();
  const auto neighbours = by_axis([&](auto a) FVFEEC_LAMBDA {
    return if_varying(a, 2 * grid.inverse_spacing(a) * grid.inverse_spacing(a) * mean(weight_[a], a));
  });
  compute(grid, grid.box(), set(packed<NodeField>(grid, entries), mass_ + sum(neighbours)));
}

}  // namespace fvfeec
