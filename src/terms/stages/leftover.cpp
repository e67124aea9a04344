#include "terms/stages/leftover.hpp"

#include <cmath>

#include "kernel/reduce.hpp"

namespace fvfeec {

double unbalanced_speed(const GridSpec& spec, const Survey& seen, double dt) {
  return dt * (seen.most_sound2 + seen.most_alfven2) / spec.smallest_spacing();
}

double reference_speed(const Stage& stage, double speed) {
  constexpr double kNoise = 1e-11;
  return speed + kNoise * unbalanced_speed(stage.start.grid().spec(), stage.seen, stage.dt);
}

Leftover measure_leftover(const Stage& stage, const EdgeField& solved, const EdgeField& forced) {
  const Grid& grid = solved.grid();
  auto sums =
      reduce(grid, grid.box(), over_cells(grid, square(forced - solved)), over_cells(grid, square(forced)));
  grid.comm().sum_and_max(sums, 2);
  const double cells = grid.spec().cell_count();
  const double speed = reference_speed(stage, std::sqrt(sums[1] / cells));
  return {std::sqrt(sums[0] / cells) / speed, speed};
}

}  // namespace fvfeec
