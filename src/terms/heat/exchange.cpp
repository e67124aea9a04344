#include "terms/heat/exchange.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "kernel/loop.hpp"
#include "parallel/profile.hpp"
#include "terms/heat/nearest_root.hpp"
#include "terms/heat/trial_fault.hpp"

namespace fvfeec {
namespace {

/// How much faster than the stage an isothermal gas returns to its temperature.
constexpr double kInstant = 1e9;
/// The relative step of the derivatives. A root is found more closely, so that they see a jump that it lies
/// on.
constexpr double kNudge = 1e-6;
/// A node that would move less than this is linearised where it is: the first time in a stage, and later.
constexpr double kNear = 0.02;
constexpr double kSettled = 1e-4;
/// Derivatives that change the solves by less than this are kept for the rest of the step.
constexpr double kMild = 0.3;
/// The first stage's heat counts as at most this many times the second's, and not at all if their signs
/// differ. So no node passes an equilibrium, or a floor at which cooling ends.
constexpr double kMostOfSecond = 4;
/// A heat that runs away may take this much of the gas's resistance in the solves. The rounds find the rest.
constexpr double kMostRunaway = 0.5;

}  // namespace

/// The balance of energy at one node, as a function of y.
class Exchange::Node {
 public:
  Node(const Exchange& exchange, const HeatedGas& gas, const Index3& at)
      : exchange_(exchange),
        law_(exchange.fluid_.law),
        at_(at),
        rho_(gas.rho[at]),
        p_(gas.p[at]),
        yielding_(gas.yielding[at]),
        first_(exchange.first_ ? (*exchange.first_)[at] : 0),
        slope_(std::lerp(law_.energy(rho_, p_), law_.enthalpy(rho_, p_), yielding_)),
        surplus_(gas.surplus[at]) {
    if (gas.start == nullptr) return;
    const double conducted = (*gas.conductance)[at] * temperature();
    slope_ += conducted;
    surplus_ += conducted * (*gas.start)[at];
    start_ = std::clamp((*gas.start)[at], 0.9 * least(), 0.9 * most());
  }

  double temperature() const { return law_.temperature(rho_, p_); }
  double start() const { return start_; }

  /// Sets `heat` to the formula's at the result. Nothing if there is no balance. A node that is `near` it
  /// stays.
  std::optional<double> settle(double near, double& heat) const {
    heat = formula(start_);
    const double lacking = imbalance(start_, heat);
    if (!std::isfinite(lacking)) return std::nullopt;
    if (std::abs(lacking) <= near * slope_) return start_;
    const auto y = nearest_root([&](double trial) { return imbalance(trial, formula(trial)); }, start_,
                                lacking, slope_, least(), most(), 0.5 * kNudge);
    if (y) heat = formula(*y);
    // Ahead of a strong shock, a round may leave less than no energy. That is mended after the step.
    if (!y && surplus_ < 0.9 * least() * slope_ && lacking > 0) {
      heat = std::max(heat, 0.0);
      return start_;
    }
    return y;
  }

  struct Plane {
    double offset;
    double per_p;
    double per_rho;
  };

  /// Brings the formula's derivatives up to date, unless they are known and mild and the node has stayed.
  void differentiate(double y, double heat, double& by_p, double& by_rho) const {
    const double rho = density(y);
    const double p = pressure(y);
    if (y == start_ && std::abs(by_p) * p + std::abs(by_rho) * rho < kMild * law_.energy(rho, p)) return;
    const auto change = [&](double to_rho, double to_p) {
      const double found = exchange_.dt_ * exchange_.heating_(at_, to_rho, to_p) - heat;
      return std::isfinite(found) ? found : 0;
    };
    // Both nudges raise the temperature, as y does.
    const double more_p = kNudge * std::max(p, p_);
    const double less_rho = kNudge * rho;
    by_p = change(rho, p + more_p) / more_p;
    by_rho = -change(rho - less_rho, p) / less_rho;
  }

  Plane tangent(double y, double heat, double by_p, double by_rho) const {
    const double rho = density(y);
    const double p = pressure(y);
    const auto [factor, shift] = branch(y, heat, by_p * p_ * (1 - yielding_) - by_rho * rho_ * yielding_);
    Plane plane{0, std::min(factor * by_p, kMostRunaway * law_.energy_per_pressure(rho, p)),
                std::max(factor * by_rho, -kMostRunaway * law_.enthalpy(rho_, p_) / rho_)};
    plane.offset = factor * heat + shift - plane.per_p * p - plane.per_rho * rho;
    return plane;
  }

 private:
  double density(double y) const { return rho_ * (1 - yielding_ * y); }
  double pressure(double y) const { return p_ * (1 + (1 - yielding_) * y); }
  double least() const { return -1 / std::max(1 - yielding_, 1e-12); }
  double most() const { return 1 / std::max(yielding_, 1e-12); }
  double formula(double y) const { return exchange_.dt_ * exchange_.heating_(at_, density(y), pressure(y)); }

  /// The stage's heat is factor times the formula's, plus shift.
  struct Branch {
    double factor;
    double shift;
  };

  Branch branch_of(double heat) const {
    const double times = exchange_.times_;
    if (first_ == 0 || kMostOfSecond * heat / first_ >= 1) return {1, 0};
    return {heat / first_ > 0 ? 1 + times * kMostOfSecond : 1, -times * first_};
  }

  double imbalance(double y, double heat) const {
    const auto [factor, shift] = branch_of(heat);
    return slope_ * y - surplus_ - factor * heat - shift;
  }

  /// The one on which the node settles if its heat has this slope in y.
  Branch branch(double y, double heat, double per_y) const {
    if (first_ == 0 || !(per_y < 0)) return branch_of(heat);
    const auto is_beyond = [&](double part) {
      return first_ * imbalance(y + (part * first_ - heat) / per_y, part * first_) < 0;
    };
    return branch_of(is_beyond(0)                   ? -first_
                     : is_beyond(1 / kMostOfSecond) ? 0.5 / kMostOfSecond * first_
                                                    : first_);
  }

  const Exchange& exchange_;
  const GasLaw& law_;
  Index3 at_;
  double rho_;
  double p_;
  double yielding_;
  double first_;
  double slope_;
  double surplus_;
  double start_ = 0;
};

Exchange::Exchange(const Fluid& fluid, const GivenNodes& given, const Grid& grid)
    : offset(grid),
      per_p(grid),
      per_rho(grid),
      fluid_(fluid),
      given_(given),
      grid_(grid),
      slope_p_(grid),
      slope_rho_(grid) {
  slope_p_.fill(std::nan(""));
  slope_rho_.fill(0);
}

void Exchange::begin_stage(const Stage& stage) {
  dt_ = stage.dt;
  is_first_ = true;
  if (!heating_) follow(stage.step_start, stage.time);
}

void Exchange::follow(const State& state, double time) {
  time_ = time;
  if (fluid_.heating) heating_ = fluid_.heating.of_gas(time, state);
}

template <class Visit>
void Exchange::for_each_node(const HeatedGas& gas, double near, const Visit& visit) const {
  FVFEEC_PROFILE("Exchange");
  TrialFault fault(grid_, fluid_.heating.label, time_);
  auto given = given_.own.begin();  // in the order of the loop
  for_each_index(grid_.box(), [&](const Index3& at) {
    if (given != given_.own.end() && given->at == at) {
      ++given;
      return;
    }
    const Node node(*this, gas, at);
    double heat = 0;
    if (const std::optional<double> y = node.settle(near, heat)) return visit(at, node, *y, heat);
    fault.note(at,
               !std::isfinite(heat) ? "is not finite"
               : heat < 0           ? "cools the gas until the formula fails or no pressure is left"
                                    : "heats the gas until the formula fails or runs away",
               node.temperature());
  });
  fault.raise();
}

void Exchange::linearise(const HeatedGas& gas) {
  if (heating_) {
    for_each_node(gas, std::exchange(is_first_, false) ? kNear : kSettled,
                  [&](const Index3& at, const Node& node, double y, double heat) {
                    node.differentiate(y, heat, slope_p_[at], slope_rho_[at]);
                    const Node::Plane plane = node.tangent(y, heat, slope_p_[at], slope_rho_[at]);
                    offset[at] = plane.offset;
                    per_p[at] = plane.per_p;
                    per_rho[at] = plane.per_rho;
                  });
  } else {
    fluid_.sound_speed.visit([&](const auto& c) {
      const auto rate = kInstant * fluid_.law.energy_per_pressure(gas.rho, gas.p);
      compute(grid_, grid_.box(), set(offset, 0.0), set(per_p, -rate), set(per_rho, rate * c * c));
    });
  }
  for (NodeField* field : {&offset, &per_p, &per_rho}) given_.set(0, *field);
}

double Exchange::distance(const HeatedGas& gas, double near) const {
  if (!heating_) return 0;
  double most = 0;
  for_each_node(gas, near, [&](const Index3& /*at*/, const Node& node, double y, double /*heat*/) {
    most = std::max(most, std::abs(y - node.start()));
  });
  return grid_.comm().max(most);
}

void Exchange::repeat(double times, const NodeField& heat) {
  times_ = times;
  first_.emplace(grid_).copy_from(heat);
}

}  // namespace fvfeec
