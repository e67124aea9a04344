#include "formula/state_sampler.hpp"

#include <fmt/format.h>

#include <bit>
#include <cmath>
#include <memory>
#include <optional>

#include "formula/formula_functions.hpp"
#include "formula/sampler.hpp"
#include "formula/state_fields.hpp"
#include "formula/text.hpp"
#include "mesh/halo.hpp"
#include "parallel/error.hpp"
#include "state/derived.hpp"

namespace fvfeec {
namespace {

/// Hands a formula its arguments at the points of one stagger.
class Feeder {
 public:
  Feeder(const Formula& formula, const Grid& grid, Stagger stagger, double time)
      : grid_(grid),
        stagger_(stagger),
        points_(formula, grid.spec(), time),
        origin_(points_.place({}, kNode)),
        uses_position_(formula.uses_position()) {}

  /// The array must outlive this.
  void borrow(double* slot, const Array& values) { feeds_.push_back({slot, values.data()}); }
  void keep(double* slot, Array values) { borrow(slot, kept_.emplace_back(std::move(values))); }

  Place place(const Index3& at) const { return points_.place(grid_, at, stagger_); }
  /// Sets the slots, and returns as much of the place as the formula needs.
  Place feed(const Index3& at) const {
    const std::ptrdiff_t offset = grid_.offset(at);
    for (const auto& [slot, values] : feeds_) *slot = values[offset];
    return uses_position_ ? place(at) : origin_;
  }

 private:
  struct Feed {
    double* slot;
    const double* values;
  };

  const Grid& grid_;
  Stagger stagger_;
  Sampler points_;
  Place origin_;
  bool uses_position_;
  std::vector<Feed> feeds_;
  std::vector<Array> kept_;
};

Array mean_on_edges(Array on_nodes, int axis) {
  const Grid& grid = on_nodes.grid();
  if (!grid.spec().active(axis)) return on_nodes;
  fill_ghosts(1, {on_nodes});
  Array means(grid, edge(axis));
  for_each_index(means.owned(),
                 [&](const Index3& at) { means[at] = 0.5 * (on_nodes[at] + on_nodes[moved(at, axis, 1)]); });
  return means;
}

void connect(const StateInput& input, const State& state, StateFields& fields, Stagger stagger,
             Feeder& feeder) {
  if (stagger != kNode) {
    const int axis = std::countr_zero(stagger);
    const bool lives_here = static_cast<int>(input.variable) == static_cast<int>(StateVariable::ux) + axis;
    feeder.keep(input.slot,
                lives_here ? std::move(edge_velocity(state)[axis]) : mean_on_edges(fields.take(input), axis));
  } else if (input.variable == StateVariable::rho) {
    feeder.borrow(input.slot, state.rho);
  } else if (input.variable == StateVariable::p) {
    feeder.borrow(input.slot, state.p);
  } else {
    feeder.keep(input.slot, fields.take(input));
  }
}

/// With the values of the state that the formula was last fed.
std::string describe_fault(const Formula& formula, double value, const GridSpec& spec, const Place& place) {
  const GivenOption& option = formula.option();
  std::string message = fmt::format(
      "{}: \"{}\" {} at {}, t = {:.9g}", option.label(), text::excerpt(option.value),
      std::isfinite(value) ? fmt::format("cannot be negative, but is {:g}", value) : "is not finite",
      describe_position(spec, place.position), place.time);
  std::string_view joint = ", where";
  for (const StateInput& input : formula.state_inputs())
    message += fmt::format("{} {} = {:g}", std::exchange(joint, ","), input.name, *input.slot);
  return message;
}

class FunctionOfGas {
 public:
  FunctionOfGas(const Formula& formula, const GasLaw& law, const State& state, double time)
      : formula_(formula), law_(law), feeder_(formula, state.grid(), kNode, time) {
    StateFields fields(law, state);
    for (const StateInput& input : formula.state_inputs()) {
      if (input.variable == StateVariable::rho) {
        rho_ = input.slot;
      } else if (input.variable == StateVariable::p) {
        p_ = input.slot;
      } else if (input.variable == StateVariable::temperature) {
        temperature_ = input.slot;
      } else {
        feeder_.keep(input.slot, fields.take(input));
      }
    }
  }

  double operator()(const Index3& node, double rho, double p) const {
    if (rho_ != nullptr) *rho_ = rho;
    if (p_ != nullptr) *p_ = p;
    if (temperature_ != nullptr) *temperature_ = law_.temperature(rho, p);
    const Trials trials;
    return formula_(feeder_.feed(node)).number;
  }

 private:
  Formula formula_;
  GasLaw law_;
  Feeder feeder_;
  double* rho_ = nullptr;
  double* p_ = nullptr;
  double* temperature_ = nullptr;
};

}  // namespace

void sample_state_formula(const Formula& formula, const GasLaw& law, const State& state, double time,
                          Array& values, Sign sign) {
  const Grid& grid = values.grid();
  Feeder feeder(formula, grid, values.stagger(), time);
  StateFields fields(law, state);
  for (const StateInput& input : formula.state_inputs())
    connect(input, state, fields, values.stagger(), feeder);

  std::optional<Index3> fault;
  for_each_index(values.owned(), [&](const Index3& at) {
    const double value = values[at] = formula(feeder.feed(at)).number;
    if ((!std::isfinite(value) || (value < 0 && sign == Sign::not_negative)) && !fault) fault = at;
  });
  if (!grid.comm().any(fault.has_value())) return;
  grid.comm().together([&] {
    if (!fault) return;
    feeder.feed(*fault);
    throw RunError(describe_fault(formula, values[*fault], grid.spec(), feeder.place(*fault)));
  });
}

Source::OfGas as_function_of_gas(const Formula& formula, const GasLaw& law, const State& state, double time) {
  return [function = std::make_shared<const FunctionOfGas>(formula, law, state, time)](
             const Index3& node, double rho, double p) { return (*function)(node, rho, p); };
}

}  // namespace fvfeec
