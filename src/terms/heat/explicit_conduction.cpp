#include "terms/heat/explicit_conduction.hpp"

#include "derham/complex.hpp"
#include "kernel/loop.hpp"
#include "parallel/profile.hpp"

namespace fvfeec {

void add_conduction(const Fluid& fluid, const SideValues& given, const NodeField& rho, const NodeField& p,
                    double step, double dt, const Heated& out) {
  add_heat_fluxes(given, dt, out);
  if (fluid.conductivity.is_zero()) return;
  FVFEEC_PROFILE("Conduction");
  const Grid& grid = rho.grid();
  NodeField T(grid);
  compute(grid, grid.box(1), set(T, fluid.law.temperature(rho, p)));
  impose_temperatures(fluid.law, given, rho, p, dt / step, T, out);
  fluid.conductivity.visit([&](const auto& kappa) {
    const auto flux = by_axis([&](auto a) FVFEEC_LAMBDA { return mean(kappa, a) * diff(T, a); });
    compute(grid, grid.box(), set(out.energy, out.energy + dt * div(flux)));
    if (out.entered != nullptr) count_flux(grid, flux, -dt, *out.entered);
  });
}

}  // namespace fvfeec
