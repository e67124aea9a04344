#include "initial/side_sources.hpp"

#include <fmt/format.h>

#include <cmath>

#include "formula/sampler.hpp"
#include "formula/text.hpp"

namespace fvfeec {
namespace {

/// A formula on one side of the box.
class SideSampler {
 public:
  SideSampler(const Formula& formula, const GridSpec& spec, int side)
      : sampler_(formula, spec), axis_(side / 2), node_(side % 2 == 0 ? 0 : spec.cells[axis_]) {}

  Place place(Index3 index, Stagger stagger, double time) const {
    index[axis_] = node_;
    Place found = sampler_.place(index, stagger & ~edge(axis_));
    found.time = time;
    return found;
  }
  double operator()(const Index3& index, Stagger stagger, double time) const {
    return sampler_(place(index, stagger, time));
  }

 private:
  Sampler sampler_;
  int axis_;
  int node_;
};

/// `positive` names a quantity that must be so, or is empty.
void check_at_start(const Formula& formula, int number, const Grid& grid, Stagger stagger,
                    std::string_view positive) {
  const SideSampler sampler(formula, grid.spec(), number);
  const auto check = [&](const Index3& at) {
    const Index3 index{at[0] + grid.start(0), at[1] + grid.start(1), at[2] + grid.start(2)};
    const double value = sampler(index, stagger, 0);
    if (std::isfinite(value) && (positive.empty() || value > 0)) return;
    const std::string where = describe_position(grid.spec(), sampler.place(index, stagger, 0).position) +
                              (formula.uses_time() ? ", t = 0" : "");
    const GivenOption& option = formula.option();
    if (!std::isfinite(value))
      option.refuse(fmt::format("\"{}\" is not finite at {}", text::excerpt(option.value), where));
    option.refuse(fmt::format("the {} must be positive, but is {:g} at {}", positive, value, where));
  };
  grid.comm().together([&] {
    for (const Side& side : grid.sides()) {
      if (side.number() == number) for_each_index(grid.owned(stagger).plane(side.axis, side.node), check);
    }
  });
}

SideSource isothermal_pressure(const SideSource& rho, const SideSource& sound_speed) {
  const auto at = [rho = rho.at, speed = sound_speed.at](const Index3& index, Stagger stagger, double time) {
    const double c = speed(index, stagger, time);
    return rho(index, stagger, time) * (c * c);
  };
  return {at, rho.depends_on_time || sound_speed.depends_on_time, rho.label};
}

}  // namespace

SideSources make_side_sources(const SideFormulas& formulas, const Formula& sound_speed, int side,
                              const Grid& grid) {
  const auto make = [&](const Formula& formula, Stagger stagger, std::string_view positive = "") {
    if (!formula.given()) return SideSource{};
    check_at_start(formula, side, grid, stagger, positive);
    SideSource source{.depends_on_time = formula.uses_time(), .label = formula.option().label()};
    if (formula.is_constant()) {
      source.at = [value = formula({}).number](const Index3&, Stagger, double) { return value; };
    } else {
      source.at = SideSampler(formula, grid.spec(), side);
    }
    return source;
  };
  SideSources sources;
  for (int axis = 0; axis < 3; ++axis) {
    sources.velocity[axis] = make(formulas.velocity[axis], edge(axis));
    sources.field[axis] = make(formulas.field[axis], face(axis));
  }
  sources.temperature = make(formulas.temperature, kNode, "temperature");
  sources.heat_flux = make(formulas.heat_flux, kNode);
  sources.p = make(formulas.p, kNode, "pressure");
  sources.rho = make(formulas.rho, kNode, "density");
  if (sources.rho && sound_speed.given())
    sources.p = isothermal_pressure(sources.rho, make(sound_speed, kNode, "sound speed"));
  for (const auto& [name, formula] : formulas.scalars) sources.scalars[name] = make(formula, kNode);
  return sources;
}

}  // namespace fvfeec
