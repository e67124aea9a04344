#include "sides/open/follow_outside.hpp"

#include <algorithm>
#include <cmath>
#include <optional>
#include <utility>

#include "kernel/loop.hpp"
#include "sides/edges.hpp"
#include "sides/open/leaving_shock.hpp"
#include "sides/open/outlook.hpp"
#include "sides/open/side_mass.hpp"
#include "sides/open/side_sample.hpp"

namespace fvfeec {
namespace {

/// What the outside gains at one node.
struct Gain {
  double speed = 0;  ///< over that of the port
  Tangential field{};
  double total_pressure = 0;
};

/// What the waves that have left in one step do to the outside of one side, on a rank that touches it.
class Follower {
 public:
  Follower(const OutsideStep& taken, const State& after, const Side& side,
           const std::array<FieldProduct, 2>& products, const EdgeField& change)
      : taken_(taken),
        after_(after),
        side_(side),
        nodes_(after.grid().box(1).plane(side.axis, side.node)),
        earlier_(outside_of(taken.before, side.number())) {
    for (int end = 0; end < 2; ++end) find_flux(side, products[end], change, flux_[end]);
  }

  /// With the mean waves of the step. `push` joins the whole normal velocity.
  std::pair<Port, Gain> at(const Index3& node, double mobility, double push) const {
    const Medium first = Medium::at(taken_.before, side_, node);
    const Medium last = Medium::at(after_, side_, node);
    const auto port_of = [&](const LocalWaves& waves) {
      return make_port(taken_.step, taken_.before, earlier_, side_, node, waves, mobility);
    };
    // Where the stages have kept the total pressure exactly, only their own waves keep it here.
    const LocalWaves own(taken_.law, first);
    const Port start = port_of(own);
    const double later = start.exact > 0 ? 0 : 0.5;
    const LocalWaves waves = later > 0 ? LocalWaves(taken_.law, first, last) : own;
    Port port = port_of(waves);
    port.weight = start.weight;
    port.exact = start.exact;

    const std::ptrdiff_t place = nodes_.place_of(node);
    const double dp = last.p - port.p;
    Tangential flux{};
    for (int n = 0; n < 2; ++n)
      flux[n] =
          std::lerp(flux_[0][place][n], flux_[1][place][n], later) - port.flux[n] - waves.field[n] * push;
    Gain gain{push + port.dashpot.speed(dp, flux),
              field_change(port, last.p, flux, field_at_node(earlier_, side_, node), first.field, last.field),
              last.p - first.p};
    for (int n = 0; n < 2; ++n) {
      gain.total_pressure += waves.field[n] * std::lerp(last.field[n] - first.field[n],
                                                        port.dashpot.field(n, dp, flux), port.weight);
    }
    return {port, gain};
  }

  /// `push` and `of_shock`, the gains of the speed and of the field, have their ghosts.
  void apply(const SidePlane& push, const std::array<SidePlane, 3>& of_shock,
             const OutsideView<SidePlane>& outside) const {
    std::vector<std::pair<Port, Gain>> found;
    for_each_index(nodes_, [&](const Index3& node) {
      Gain& gain = found.emplace_back(at(node, 0, push[node])).second;
      gain.speed += of_shock[0][node];
      for (int n = 0; n < 2; ++n) gain.field[n] += of_shock[n + 1][node];
    });
    for_each_index(outside.speed.own(), [&](const Index3& node) {
      const Index3 inner = side_.inside(node);
      const double inverse_spacing = inverse_spacing_at(after_.grid(), side_, node);
      const double diffused =
          -std::expm1(-taken_.step.dt * taken_.resistivity * std::pow(inverse_spacing, 2));
      const auto& [port, gain] = found[nodes_.place_of(node)];
      const double inside = side_.outward * taken_.u_after[side_.axis][inner];
      outside.speed[node] = std::lerp(inside, port.speed + gain.speed, port.weight);
      const double entering =
          compressed(taken_.law, outside.rho[node], taken_.before.p[node], after_.p[node]);
      outside.rho[node] = std::lerp(after_.rho[node], entering, outside.speed[node] < 0 ? port.weight : 0);
      // With no dashpot, the field's jump to the side is kept, and leaves with the gas.
      const double kept = std::exp(-taken_.step.dt * std::max(inside, 0.0) * inverse_spacing);
      for (int n = 0; n < 2; ++n) {
        const int component = tangents_of(side_.axis)[n];
        const int along = tangents_of(side_.axis)[1 - n];
        const auto& [next_port, next_gain] = found[nodes_.place_of(upper_end(nodes_, node, along))];
        double& field = (*outside.field[n])[node];
        const double mirrored =
            after_.B[component][inner] + kept * (field - taken_.before.B[component][inner]);
        field += (1 - 0.5 * (port.weight + next_port.weight)) * (mirrored - field) +
                 edge_mean(after_.grid(), along, node, port.weight * gain.field[n],
                           next_port.weight * next_gain.field[n]);
        // The field outside diffuses as that inside does.
        field += diffused * (1 - 0.5 * (port.exact + next_port.exact)) * (after_.B[component][inner] - field);
      }
    });
  }

 private:
  const OutsideStep& taken_;
  const State& after_;
  Side side_;
  Box nodes_;
  OutsideView<const SidePlane> earlier_;
  std::array<std::vector<Tangential>, 2> flux_;  ///< of the change of the velocity, in the field of each end
};

/// What varies along a side is forgotten as gas flows past, or a first state that is out of balance would
/// drive a flow for ever. `rate` is per speed.
void forget_variation(double rate, const SidePlane& speed, SidePlane& excess) {
  const Grid& grid = excess.grid();
  std::array<double, 3> sums{};
  for_each_index(excess.own(), [&](const Index3& at) {
    sums[0] += grid.share(at);
    sums[1] += grid.share(at) * speed[at];
    sums[2] += grid.share(at) * excess[at];
  });
  grid.comm().sum_and_max(sums, 3);
  const double part = -std::expm1(-rate * sums[1] / sums[0]);
  for_each_index(excess.own(),
                 [&](const Index3& at) { excess[at] += part * (sums[2] / sums[0] - excess[at]); });
}

void follow_side(const OutsideStep& taken, int number, const std::array<FieldProduct, 2>& products,
                 const EdgeField& du, State& after) {
  // A shock has passed once the time of a cell changes less than this of its jump.
  constexpr double kSettled = 0.01;
  const Grid& grid = after.grid();
  const auto outside = outside_of(after, number);
  const auto side = std::ranges::find(grid.sides(), number, &Side::number);
  const double dt = taken.step.dt;
  const double per_depth = inverse_depth(grid.spec()) * implicit_share(grid.spec(), taken.step.seen, dt);
  const double mobility = dt * per_depth;
  const bool has_shock = taken.step.seen.most_jump > Survey::kWeakestShock;

  SidePlane push(grid, number);
  SidePlane change(grid, number);
  SidePlane flow(grid, number);
  std::array of_shock{push, push, push};
  LeavingShock shock(taken.law, number, after);
  std::optional<Follower> follower;
  if (side != grid.sides().end()) {
    const Follower& waves = follower.emplace(taken, after, *side, products, du);
    for_each_index(push.own(), [&](const Index3& at) {
      const auto [port, gain] = waves.at(at, mobility, 0);
      outside.excess[at] += gain.total_pressure;
      push[at] = mobility * outside.stirred[at] * gain.total_pressure / after.rho[at];

      const LeavingShock::Moment first{Medium::at(taken.before, *side, at),
                                       sample_inside(taken.before, taken.u_before, *side, at, 0)};
      const LeavingShock::Moment last{Medium::at(after, *side, at),
                                      sample_inside(after, taken.u_after, *side, at, 0)};
      const LocalWaves local(taken.law, last.medium);
      flow[at] =
          std::abs(last.sample.speed) + std::abs(last.sample.velocity[0]) + std::abs(last.sample.velocity[1]);
      change[at] = last.sample.difference(first.sample, 1 / dt).size(local);
      const double cells = dt * local.fastest * inverse_spacing_at(grid, *side, at);
      const Ports more = shock.pass(at, first, last, has_shock && port.exact == 0 ? kSettled * cells : 1e300);
      of_shock[0][at] = more.gas;
      for (int n = 0; n < 2; ++n) of_shock[n + 1][at] = more.field[n];
    });
  }
  forget_variation(dt * inverse_depth(grid.spec()), flow, outside.excess);
  // A plane wave must meet the dashpot alone. Once the step passes over such waves, the mean pressure is
  // held.
  const double follows_waves =
      std::clamp(2 - 4 * mobility * std::ranges::max(taken.step.seen.mhd_speed), 0.0, 1.0);
  remove_mean(after, follows_waves, push);
  push.fill_ghosts();
  for (SidePlane& gain : of_shock) gain.fill_ghosts();
  if (follower) follower->apply(push, of_shock, outside);
  outside.speed.fill_ghosts();
  remember_field(number, after);
  look_ahead(taken.law, taken.constraints, taken.u_after, number, {change, per_depth, follows_waves}, after);
}

}  // namespace

void follow_outside(const OutsideStep& taken, State& after) {
  const Grid& grid = after.grid();
  const std::array products{FieldProduct(taken.before.B, taken.product),
                            FieldProduct(after.B, taken.product)};
  EdgeField change(grid);
  compute(grid, grid.box(2), set(change, taken.u_after - taken.u_before));
  for_each_open_side(grid.spec(), [&](int side) { follow_side(taken, side, products, change, after); });
}

}  // namespace fvfeec
