#include "terms/dissipation/wave_step.hpp"

#include "kernel/loop.hpp"

namespace fvfeec {

// The other axes count with their thinnest cells, so that a plane wave meets the same stress in all of them,
// and stays plane.
NodeVectorField WaveStep::follows_on_mapped_grid() const {
  const Grid& grid = state.grid();
  const auto crossed = by_axis([&](auto a) FVFEEC_LAMBDA {
    return inverse_length<kNode>(grid, a) + inverse_thinnest(grid, a.next()) +
           inverse_thinnest(grid, a.next().next());
  });
  NodeVectorField result(grid);
  compute<Grids::mapped>(grid, grid.box(), set(result, follows_at(crossed)));
  return result;
}

}  // namespace fvfeec
