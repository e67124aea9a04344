#include "terms/sources/stirring.hpp"

#include <cmath>

#include "derham/complex.hpp"
#include "kernel/reduce.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"

namespace fvfeec {
namespace {

/// Sets `result` to the field less its mean by mass along the periodic axes, which along an angle is a rigid
/// rotation; sides take up the rest. Returns the mass, per volume of a cell.
double remove_mean(const NodeField& rho, const EdgeField& field, EdgeField& result) {
  const Grid& grid = rho.grid();
  const auto rigid = by_axis([&]<int A>(Axis<A> a)
                                 FVFEEC_LAMBDA { return times<Factor::lever>(constant_at<edge(A)>(1), a); });
  const auto momentum = to_edges(rho) * rigid * field;
  const auto inertia = to_edges(rho) * square(rigid);
  auto sums = reduce(grid, grid.box(), integral_of(grid, momentum.x), integral_of(grid, momentum.y),
                     integral_of(grid, momentum.z), integral_of(grid, inertia.x),
                     integral_of(grid, inertia.y), integral_of(grid, inertia.z));
  grid.comm().sum_and_max(sums, sums.size());
  const auto mean =
      by_axis([&](auto a) FVFEEC_LAMBDA { return grid.spec().periodic(a) ? sums[a] / sums[3 + a] : 0; });
  compute(grid, grid.box(), set(result, field - mean * rigid));
  return sums[3];
}

/// A force that lies across the flow or against it could do its work only with a huge strength. So this adds
/// as much of the flow as keeps the cosine between the two from falling below a bound. A flow that is slow
/// beside what one step gives, `kick`, is left out: it may be round-off.
void lean_towards(const std::vector<Complex>& flow, double kick, std::vector<Complex>& amplitudes) {
  constexpr double kLeastCosine = 0.25;
  double overlap = 0;
  double flow_square = 0;
  for (std::size_t n = 0; n < flow.size(); ++n) {
    overlap += (amplitudes[n] * std::conj(flow[n])).real();
    flow_square += std::norm(flow[n]);
  }
  // The amplitudes have a mean square of 1, so this is the most that the overlap can be.
  const double speed = std::sqrt(flow_square * static_cast<double>(flow.size()));
  const double lack = kLeastCosine * speed - overlap;
  if (lack <= 0) return;
  const double part = lack * static_cast<double>(flow.size()) / (speed * speed + kick * kick);
  for (std::size_t n = 0; n < flow.size(); ++n) amplitudes[n] += part * flow[n];
}

/// The positive root of s (linear + s quadratic) = wanted.
double strength_for(double wanted, double linear, double quadratic) {
  const double root = std::sqrt(linear * linear + 4 * quadratic * wanted);
  return linear > 0 ? 2 * wanted / (linear + root) : (root - linear) / (2 * quadratic);
}

}  // namespace

Stirring::Stirring(const Stir& stir, const State& state)
    : stir_(stir), state_(state), modes_(stir, state.grid().spec()), first_(state.grid()) {
  for (int axis = 0; axis < 3; ++axis) transforms_.emplace_back(modes_.modes(), state.grid(), axis);
  first_.fill(0);
}

void Stirring::add_rates(const GasLaw& law, SourceRates& rates) const {
  constexpr double kStepsPerTime = 4;
  const double k = modes_.largest_wave_number();
  const double turnover = std::cbrt(stir_.power * k * k);
  rates.other += kStepsPerTime * (1 / modes_.correlation_time() + turnover);
  // Such a force works on sound waves alone, which a longer step would damp.
  if (stir_.compressive == 1)
    rates.other += kStepsPerTime * k * largest(state_.grid(), law.sound_speed(state_.rho, state_.p))[0];
}

std::vector<Complex> Stirring::flow_in_modes(const Flow& flow) const {
  const Grid& grid = state_.grid();
  EdgeField momentum(grid);
  const double mass = remove_mean(flow.rho, flow.u, momentum);
  compute(grid, grid.box(), set(momentum, to_edges(flow.rho) * momentum));
  std::vector<Complex> overlaps(modes_.modes().size());
  for (int axis = 0; axis < 3; ++axis) transforms_[axis].analyse(momentum[axis], overlaps);
  const std::span parts(reinterpret_cast<double*>(overlaps.data()), 2 * overlaps.size());
  grid.comm().sum_and_max(parts, static_cast<int>(parts.size()));
  for (std::size_t n = 0; n < overlaps.size(); ++n) overlaps[n] *= modes_.weight(modes_.modes()[n]) / mass;
  return overlaps;
}

EdgeField Stirring::find_pattern(const Flow& flow) {
  std::vector<Complex> amplitudes = modes_.amplitudes(flow.time);
  lean_towards(flow_in_modes(flow), std::sqrt(stir_.power * flow.step), amplitudes);
  for (std::size_t n = 0; n < amplitudes.size(); ++n) amplitudes[n] *= modes_.weight(modes_.modes()[n]);
  EdgeField pattern(state_.grid());
  for (int axis = 0; axis < 3; ++axis) transforms_[axis].synthesise(amplitudes, pattern[axis]);
  remove_mean(flow.rho, pattern, pattern);
  fill_ghosts(1, {{pattern, Beyond::flow}});
  return pattern;
}

void Stirring::add_explicit(const Flow& flow, double dt, Conserved& out) {
  FVFEEC_PROFILE("Sources");
  const Grid& grid = out.grid();
  const EdgeField pattern = find_pattern(flow);
  const auto force = to_edges(flow.rho) * pattern;
  // The work is done at the velocity halfway through this push, so a gas at rest gets its share too. The flow
  // in the middle of a step has had half of the first stage's push already.
  const bool midway = flow.reach != 0;
  if (!midway) first_.fill(0);
  const auto unpushed = flow.u - 0.5 * dt * first_;
  auto sums = reduce(grid, grid.box(), integral_of(grid, flow.rho), integral_of(grid, force * unpushed),
                     integral_of(grid, force * pattern));
  grid.comm().sum_and_max(sums, sums.size());
  const double strength = strength_for(stir_.power * sums[0], sums[1], 0.5 * dt * sums[2]);
  const double gain = strength * dt;
  compute(grid, grid.box(), set(out.m, out.m + gain * force),
          set(out.energy, out.energy + gain * dot(force, unpushed + 0.5 * gain * pattern)));
  if (!midway) compute(grid, grid.box(1, 0), set(first_, strength * pattern));
}

}  // namespace fvfeec
