#include "solvers/wall_eddies.hpp"

#include "kernel/arithmetic.hpp"
#include "mesh/halo.hpp"

namespace fvfeec {
namespace {

/// Below this stiffness, it does no harm to zero the flow in a wall.
constexpr double kLeastStiffness = 10;
/// An eddy bends a field that lies in its plane: the most of the tension that may.
constexpr double kMostInPlane = 0.01;

}  // namespace

WallEddies::WallEddies(const TensionOperator& matrix, const TensionSurvey& found)
    : grid_(matrix.density().grid()) {
  const GridSpec& spec = grid_.spec();
  const double resistance = found.trace() + found.modulus;
  if (resistance * largest_wave_number_squared(grid_) < kLeastStiffness) return;
  for (int normal = 0; normal < 3; ++normal) {
    const auto& [low, high] = spec.boundary[normal];
    if (spec.periodic(normal) || (low.traits().open && high.traits().open)) continue;
    for (const int along : {(normal + 1) % 3, (normal + 2) % 3}) {
      const double in_plane = found.tension[normal][normal] + found.tension[along][along];
      if (!spec.active(along) || !(in_plane < kMostInPlane * resistance)) continue;
      Walls& walls = walls_.emplace_back(Walls{along, {}, {}});
      for (const Side& side : grid_.sides()) {
        if (side.axis == normal && !side.boundary.traits().open) add_side(matrix, side, walls);
      }
    }
  }
}

void WallEddies::add_side(const TensionOperator& matrix, const Side& side, Walls& walls) const {
  const GridSpec& spec = grid_.spec();
  const int along = walls.along;
  const auto slot = [&](int axis, const Index3& at) { return packed_index(grid_, axis, at); };
  for_each_index(grid_.owned(edge(along)).plane(side.axis, side.node), [&](const Index3& at) {
    if (!matrix.is_given(slot(along, at))) return;
    const int cell = grid_.start(along) + at[along];
    // The side that this one meets has an eddy there too if it holds the flow along itself.
    const auto shares = [&](int end) {
      const Index3 beside = moved(moved(at, along, end), side.axis, side.inner - side.node - side.outward);
      return !spec.periodic(along) && !spec.boundary[along][end].traits().open &&
             matrix.is_given(slot(side.axis, beside));
    };
    const bool corner = (cell == 0 && shares(0)) || (cell == spec.cells[along] - 1 && shares(1));
    walls.eddies.push_back(
        {at, slot(along, at), slot(along, moved(at, side.axis, -side.outward)), corner ? 0.5 : 1});
  });
  // No divergence at the nodes of the wall.
  const double factor = 0.5 * side.outward * spec.spacing(side.axis) / spec.spacing(along);
  for_each_index(grid_.box().plane(side.axis, side.node), [&](const Index3& at) {
    walls.spokes.push_back({at, slot(side.axis, moved(at, side.axis, side.inner - side.node)),
                            factor / grid_.shares(along, kNode)[at[along]]});
  });
}

bool WallEddies::find_forces(const double* r) {
  bool found = false;
  for (Walls& walls : walls_) {
    NodeField push(grid_);
    for (const Spoke& spoke : walls.spokes) push[spoke.at] = spoke.factor * r[spoke.slot];
    fill_ghosts(1, {push});
    for (Eddy& eddy : walls.eddies) {
      eddy.value =
          eddy.strength * (0.5 * r[eddy.facing] + push[moved(eddy.at, walls.along, 1)] - push[eddy.at]);
    }
    found = found || !walls.eddies.empty();
  }
  return found;
}

void WallEddies::add_forces(double* r) const {
  for (const Walls& walls : walls_) {
    for (const Eddy& eddy : walls.eddies) r[eddy.held] += eddy.value;
  }
}

void WallEddies::stop_flow(double* z) {
  for (Walls& walls : walls_) {
    for (Eddy& eddy : walls.eddies) eddy.value = eddy.strength * z[eddy.held];
  }
  for (const Walls& walls : walls_) {
    NodeField slip(grid_);
    for (const Spoke& spoke : walls.spokes) slip[spoke.at] = 0;
    for (const Eddy& eddy : walls.eddies) {
      slip[eddy.at] = eddy.value;
      z[eddy.facing] += 0.5 * eddy.value;
    }
    fill_ghosts(1, {slip});
    const bool first = !grid_.spec().periodic(walls.along) && grid_.start(walls.along) == 0;
    for (const Spoke& spoke : walls.spokes) {
      const double below = first && spoke.at[walls.along] == 0 ? 0 : slip[moved(spoke.at, walls.along, -1)];
      z[spoke.slot] -= spoke.factor * (slip[spoke.at] - below);
    }
  }
}

}  // namespace fvfeec
