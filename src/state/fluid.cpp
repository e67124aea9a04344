#include "state/fluid.hpp"

#include <fmt/format.h>

#include "parallel/error.hpp"

namespace fvfeec {

Fluid::Fluid(const Gas& gas, const Sources& sources, const State& state, double time) : Fluid(gas) {
  if (sources.viscosity) viscosity = Coefficient(*sources.viscosity, state, time);
  if (sources.conductivity) conductivity = Coefficient(*sources.conductivity, state, time);
}

void Fluid::update(const State& state, double time) {
  for (const auto& [name, coefficient] :
       {std::pair{"viscosity", &viscosity}, {"conductivity", &conductivity}, {"resistivity", &resistivity}}) {
    coefficient->update(state, time);
    if (!(coefficient->least() >= 0))
      throw RunError(fmt::format("the {} is negative or not finite at t = {:.9g}", name, time));
  }
}

}  // namespace fvfeec
