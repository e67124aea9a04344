// Lets a wave in the density drift, and prints the state at x = 0.
#include <iostream>

#include "simulation.hpp"

int main() {
  const fvfeec::Session session;
  fvfeec::Simulation simulation(
      {"-grid", "64", "-rho", "2 + sin(2*pi*x)", "-p", "1", "-ux", "0.5", "-by", "0.25", "-t_end", "1"});
  simulation.step();
  simulation.advance_to(0.5);

  const fvfeec::NodeVectorField u = simulation.velocity();
  const fvfeec::NodeVectorField B = simulation.magnetic_field();
  const fvfeec::Index3 first{0, 0, 0};  // of this rank's points
  if (simulation.grid().comm().is_root()) {
    std::cout << simulation.time() << ' ' << simulation.totals().mass << ' ' << simulation.state().rho[first]
              << ' ' << u.x[first] << ' ' << B.y[first] << '\n';
  }
}
