#include "diagnostics/open_side_watch.hpp"

#include <algorithm>
#include <cmath>

#include "sides/open/open_waves.hpp"

namespace fvfeec {
namespace {

constexpr double kNotable = 0.1;  // of the largest speed

Real3 velocity_beside(const EdgeField& u, const Side& side, const Index3& at) {
  Real3 velocity{};
  for (int axis = 0; axis < 3; ++axis) {
    // An edge along the side may be only a slot.
    const Index3 edge_at = axis == side.axis ? side.inside(at) : at;
    if (u[axis].owned().contains(edge_at)) velocity[axis] = u[axis][edge_at];
  }
  return velocity;
}

}  // namespace

OpenSideWatch::OpenSideWatch(const EdgeField& u) {
  for_each_open_node(u.grid(), u.grid().box(), [&](const Side& side, const Index3& at) {
    nodes_.push_back({velocity_beside(u, side, at)});
  });
}

OpenSideWatch::Faults OpenSideWatch::look(const GasLaw& law, const State& state, const EdgeField& u,
                                          const Survey& seen, double dt) {
  const Grid& grid = state.grid();
  const GridSpec& spec = grid.spec();
  if (!spec.any_side(&SideTraits::open)) return {};
  const double notable = kNotable * std::ranges::max(seen.flow_speed) + 1e-6 * std::sqrt(seen.most_alfven2);
  Faults found;
  auto node = nodes_.begin();
  for_each_open_node(grid, grid.box(), [&](const Side& side, const Index3& at) {
    auto& [first_velocity, entered] = *node++;
    const LocalWaves waves(law, state, side, at);
    const auto is_stiff = [&](double speed) {
      return dt * std::abs(speed) * grid.inverse_spacing(side.axis) > 1;
    };
    const Real3 velocity = velocity_beside(u, side, at);
    const double inflow = -side.outward * velocity[side.axis];
    const LocalWaves inside(law, state, side, at, 1);
    // The velocity that the step in the field's pressure would drive.
    const double kick =
        0.5 * std::abs(waves.alfven * waves.alfven - inside.alfven * inside.alfven) / waves.sum;
    found.strained |= is_stiff(waves.alfven) && kick > notable;

    bool stiff_lines = false;
    bool disturbed = false;
    for (int axis = 0; axis < 3; ++axis) {
      const bool stiff = spec.active(axis) && is_stiff(waves.b[axis]);
      found.strained |= stiff && axis != side.axis && inflow > notable;
      stiff_lines |= stiff;
      disturbed |= std::abs(velocity[axis] - first_velocity[axis]) > notable;
    }
    found.reflects |= stiff_lines && disturbed;

    if (inflow > notable && inflow < waves.sound && spec.active_axes() > 1) entered += dt * inflow;
    found.draws_in |= entered > spec.upper[side.axis] - spec.lower[side.axis];
  });
  std::array<double, 3> any{found.strained ? 1.0 : 0.0, found.reflects ? 1.0 : 0.0,
                            found.draws_in ? 1.0 : 0.0};
  grid.comm().sum_and_max(any, 0);
  return {any[0] > 0, any[1] > 0, any[2] > 0};
}

}  // namespace fvfeec
