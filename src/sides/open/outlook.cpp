#include "sides/open/outlook.hpp"

#include <algorithm>
#include <cmath>

#include "sides/edges.hpp"
#include "sides/open/side_sample.hpp"

namespace fvfeec {
namespace {

/// One side of a state, with the values on the side itself.
class Surface {
 public:
  Surface(const State& state, const EdgeField& u, const Side& side)
      : state_(state), u_(u), side_(side), outside_(outside_of(state, side.number())) {}

  SideSample inside(const Index3& at, int depth) const { return sample_inside(state_, u_, side_, at, depth); }

  SideSample on_side(const Index3& at) const {
    SideSample sample = inside(at, 0);
    sample.speed = outside_.speed[at];
    sample.state.field = field_at_node(outside_, side_, at);
    return sample;
  }

  /// Outwards, between the two outer layers.
  SideSample inner_gradient(const Index3& at) const {
    return inside(at, 0).difference(inside(at, 1), inverse_spacing_at(state_.grid(), side_, at));
  }

  /// Outwards, from the values nearest to the side.
  SideSample normal_gradient(const Index3& at) const {
    const double inverse = inverse_spacing_at(state_.grid(), side_, at);
    SideSample gradient = inner_gradient(at);
    const SideSample outer = on_side(at).difference(inside(at, 0), 2 * inverse);
    gradient.speed = outer.speed;
    gradient.state.field = outer.state.field;
    return gradient;
  }

  /// Towards `direction`, which is -1 or 1, along tangential axis n.
  SideSample gradient_along(const Index3& at, int n, int direction) const {
    const int axis = tangents_of(side_.axis)[n];
    const double inverse = state_.grid().metric().inverse_length(axis, at);
    return on_side(moved(at, axis, direction)).difference(on_side(at), direction * inverse);
  }

  double steepness_along(const Index3& at, const LocalWaves& waves) const {
    double sum = 0;
    for (int n = 0; n < 2; ++n)
      sum += std::max(gradient_along(at, n, -1).size(waves), gradient_along(at, n, 1).size(waves));
    return sum;
  }

  /// Over three cells, since a wave has none at its crest.
  double steepness_across(const Index3& at, const LocalWaves& waves) const {
    double most = 0;
    for (int depth = 0; depth < 3; ++depth) {
      const double inverse = inverse_spacing_at(state_.grid(), side_, at);
      most = std::max(most, inside(at, depth).difference(inside(at, depth + 1), inverse).size(waves));
    }
    return most;
  }

 private:
  const State& state_;
  const EdgeField& u_;
  const Side& side_;
  OutsideView<const SidePlane> outside_;
};

ByWave entering_part(const LocalWaves& waves, const SideSample& gradient) {
  return waves.entering(gradient.state, {gradient.speed, waves.flux_of(gradient.speed, gradient.velocity)});
}

/// The flow carries the state outside as it does the state inside.
struct Carrying {
  Ports faster;  ///< by what the flow is faster than a wave
  Ports rest;

  Carrying(const Surface& surface, const Index3& at, const LocalWaves& waves) {
    const SideSample here = surface.on_side(at);
    const double outflow = std::max(here.speed, 0.0);
    SideSample gradient = surface.normal_gradient(at);
    const ByWave outer = entering_part(waves, gradient);
    // A stiff field ties the speed on the side to that inside, so their difference shows no eddy.
    gradient.speed = surface.inner_gradient(at).speed;
    const ByWave normal = entering_part(waves, gradient);
    // What a plane wave seems to have of one that enters is an error of the grid.
    const double most = 2 * surface.steepness_along(at, waves);
    ByWave swept;
    ByWave carried;
    for (const auto wave : {&ByWave::fast, &ByWave::slow, &ByWave::alfven}) {
      const double speed = waves.speeds.*wave;
      swept.*wave = -std::max(outflow - speed, 0.0) * outer.*wave;
      carried.*wave = -std::min(outflow, speed) * std::clamp(normal.*wave, -speed * most, speed * most);
    }
    for (int n = 0; n < 2; ++n) {
      const ByWave along = entering_part(waves, surface.gradient_along(at, n, here.velocity[n] > 0 ? -1 : 1));
      for (const auto wave : {&ByWave::fast, &ByWave::slow, &ByWave::alfven})
        carried.*wave -= here.velocity[n] * along.*wave;
    }
    faster = waves.flow_of(swept);
    rest = waves.flow_of(carried);
  }
};

/// Falls from 1 to 0 as the flow through the side passes the fast speed.
double subsonic_weight(const GasLaw& law, const State& state, const EdgeField& u, const Side& side,
                       const Index3& at) {
  double flow = 0;
  double fast = 0;
  for (int depth = 0; depth < 3; ++depth) {
    flow = std::max(flow, std::abs(u[side.axis][moved(side.inside(at), side.axis, -depth * side.outward)]));
    fast = std::max(fast, LocalWaves(law, Medium::at(state, side, at, depth)).speeds.fast);
  }
  return std::clamp(10 * (1.05 - flow / fast), 0.0, 1.0);
}

/// The most within two nodes along each axis of the side.
double most_nearby(const SidePlane& values, const Side& side, const Index3& at) {
  double most = 0;
  for (const int axis : tangents_of(side.axis)) {
    for (int step = -2; step <= 2; ++step) most = std::max(most, values[moved(at, axis, step)]);
  }
  return most;
}

void find_stirred(const EdgeField& u, SidePlane& stirred) {
  constexpr double kNotable = 0.1;  // of the largest speed on the side
  double fastest = 0;
  for_each_index(stirred.own(), [&](const Index3& at) {
    stirred[at] = 0;
    for (int axis = 0; axis < 3; ++axis)
      stirred[at] += std::abs(u[axis][at]) + std::abs(u[axis][moved(at, axis, -1)]);
    fastest = std::max(fastest, stirred[at]);
  });
  fastest = u.grid().comm().max(fastest);
  for_each_index(stirred.own(), [&](const Index3& at) {
    stirred[at] = std::min((stirred[at] + 1e-200) / (kNotable * fastest + 1e-200), 1.0);
  });
}

}  // namespace

void remove_mean(const State& state, double part, SidePlane& rate) {
  const Grid& grid = state.grid();
  const auto outside = outside_of(state, rate.side());
  const auto mobility = [&](const Index3& at) { return outside.stirred[at] / state.rho[at]; };
  std::array<double, 2> sums{};
  for_each_index(rate.own(), [&](const Index3& at) {
    sums[0] += grid.share(at) * outside.subsonic[at] * rate[at];
    sums[1] += grid.share(at) * outside.subsonic[at] * mobility(at);
  });
  grid.comm().sum_and_max(sums, 2);
  if (!(sums[1] > 0)) return;
  for_each_index(rate.own(), [&](const Index3& at) { rate[at] -= part * mobility(at) * sums[0] / sums[1]; });
}

void look_ahead(const GasLaw& law, const Constraints& constraints, const EdgeField& u, int number,
                const LastStep& last, State& state) {
  const Grid& grid = state.grid();
  const auto outside = outside_of(state, number);
  const auto found = std::ranges::find(grid.sides(), number, &Side::number);
  const auto on_nodes = [&](const auto& visit) {
    if (found == grid.sides().end()) return;
    const Surface surface(state, u, *found);
    for_each_index(outside.speed.own(), [&](const Index3& at) {
      visit(surface, at, LocalWaves(law, Medium::at(state, *found, at)));
    });
  };

  SidePlane passing(grid, number);  // how fast what runs along the side changes it
  SidePlane push(grid, number);     // of the whole normal velocity
  SidePlane of_excess(grid, number);
  find_stirred(u, outside.stirred);
  on_nodes([&](const Surface& surface, const Index3& at, const LocalWaves& waves) {
    const double along = waves.fastest * surface.steepness_along(at, waves);
    passing[at] = std::min(last.change[at], along);
    outside.subsonic[at] = subsonic_weight(law, state, u, *found, at);
    const Carrying carrying(surface, at, waves);
    (*outside.drift[0])[at] = carrying.faster.gas;
    for (int n = 0; n < 2; ++n) {
      (*outside.drift[n + 1])[at] =
          carrying.faster.field[n] + carrying.rest.field[n] - waves.field[n] * carrying.rest.gas;
    }
    push[at] = carrying.rest.gas;
    of_excess[at] = last.per_depth * outside.stirred[at] * outside.excess[at] / waves.rho;
  });
  for (const Pin& pin : constraints.pins()) {
    if (found == grid.sides().end() || pin.axis != found->axis || pin.at[pin.axis] != found->inner) continue;
    if (outside.subsonic.own().contains(moved(pin.at, pin.axis, found->node - found->inner)))
      outside.subsonic[pin.at] = 0;
  }
  passing.fill_ghosts();
  // The ripples of a wave that runs along the side do so too.
  constexpr double kRipples = 0.01;
  double strongest = 0;
  for_each_index(passing.own(), [&](const Index3& at) { strongest = std::max(strongest, passing[at]); });
  const double ripples = kRipples * grid.comm().max(strongest);
  // So the mean pressure changes only with the mean flow, and cannot drift.
  remove_mean(state, 1, push);
  remove_mean(state, last.follows_waves, of_excess);
  on_nodes([&](const Surface& surface, const Index3& at, const LocalWaves& waves) {
    const double meeting = waves.fastest * surface.steepness_across(at, waves);
    const double most = std::max(most_nearby(passing, *found, at), ripples);
    outside.trust[at] = most > 0 ? std::clamp(4 * meeting / most - 1, 0.0, 1.0) : 1;
    push[at] += of_excess[at];
    (*outside.drift[0])[at] += push[at];
    for (int n = 0; n < 2; ++n) (*outside.drift[n + 1])[at] += waves.field[n] * push[at];
  });
  for (SidePlane* plane : {&outside.trust, &outside.stirred, &outside.subsonic, outside.drift[0],
                           outside.drift[1], outside.drift[2]})
    plane->fill_ghosts();
}

}  // namespace fvfeec
