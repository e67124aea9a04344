#include "time/integrators.hpp"

#include "sides/open/side_mass.hpp"

namespace fvfeec {

void Step::prepare(const State& state, const EdgeField& u, double reached, Conserved& start) const {
  const bool expands = implicit.terms() != nullptr && implicit.terms()->expands();
  if (const double share = implicit_share(state.grid().spec(), seen, dt); share > 0 && !expands) {
    NodeField gain = find_compression(state.rho, u, share * reached * dt, start.entered);
    exchange_mass(gain, u, start);
  }
  given.move_to(time + reached * dt);
  constraints.drive(state.grid(), given);
  implicit.prepare({given, state}, start);
}

}  // namespace fvfeec
