#include "terms/diffusion/flux_cut.hpp"

#include "derham/complex.hpp"
#include "kernel/loop.hpp"
#include "kernel/reduce.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "physics/reconstruction.hpp"
#include "terms/convection/bounds.hpp"

namespace fvfeec {

void cut_losses(double sign, const NodeField& room, const NodeField& slack, EdgeField& flux) {
  FVFEEC_PROFILE("FluxCut");
  // A flux that runs in a ring would be cut for ever, so the cuts come to exceed what is lacking.
  constexpr int kExactSweeps = 30;
  constexpr double kGrowth = 1.1;
  const Grid& grid = room.grid();
  const auto wind = -sign * flux;
  const auto lost = leaving(grid, wind);
  const auto lacking = div(wind) - room;
  NodeField kept(grid);
  double excess = 1;
  for (int sweep = 0; largest(grid, lacking - slack - 1e-14 * lost)[0] > 0; ++sweep) {
    if (sweep >= kExactSweeps) excess *= kGrowth;
    compute(grid, grid.box(),
            set(kept, max(1 - excess * max(lacking - 0.5 * slack, 0.0) / (lost + 1e-300), 0.0)));
    fill_ghosts(1, {kept});
    compute(grid, grid.box(1, 0), set(flux, fluxes(flux * donor(kept, wind))));
  }
}

}  // namespace fvfeec
