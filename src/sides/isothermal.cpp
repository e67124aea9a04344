#include "sides/isothermal.hpp"

namespace fvfeec {

void impose_temperatures(const GasLaw& law, const NodeField& rho, const NodeField& p, double part,
                         NodeField& T, NodeField& energy) {
  const Grid& grid = T.grid();
  for_each_isothermal_node(grid, 1,
                           [&](const Side& /*side*/, const Index3& at, double wall) { T[at] = wall; });
  for_each_isothermal_node(grid, 0, [&](const Side& side, const Index3& at, double wall) {
    T[moved(at, side.axis, side.outward)] = 2 * wall - T[moved(at, side.axis, -side.outward)];
    const double missing = law.energy_at(rho[at], wall) - law.energy(rho[at], p[at]);
    const double walls_here = 0.5 / grid.share(at);
    energy[at] += part * missing / walls_here;
  });
}

}  // namespace fvfeec
