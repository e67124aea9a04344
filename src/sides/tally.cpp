#include "sides/tally.hpp"

namespace fvfeec {

double local_integral(const NodeField& field) {
  return reduce(field.grid(), field.grid().box(), integral_of(field.grid(), field))[0];
}

void count_poynting_flux(const EdgeField& E, const EdgeField& J, const FaceField& B, double dt,
                         Budget::Amounts& entered) {
  const Grid& grid = B.grid();
  const auto derivative = [&](int component, int axis, const Index3& at) {
    return (B[component][at] - B[component][moved(at, axis, -1)]) * grid.inverse_spacing(axis);
  };
  for (const Side& side : grid.sides()) {
    for (const int axis : tangents_of(side.axis)) {
      const int b = tangents_of(axis)[0];
      const int c = tangents_of(axis)[1];
      const int across = 3 - side.axis - axis;
      const double inward = (across == b ? -2 : 2) * side.outward * grid.inverse_spacing(side.axis);
      for_each_index(grid.owned(edge(axis)).plane(side.axis, side.node), [&](const Index3& at) {
        const double share = grid.share(at, edge(axis));
        // The current that B's mirror image does not show. Two sides share it where they meet.
        const double sheet = 2 * share * (J[axis][at] - (derivative(c, b, at) - derivative(b, c, at)));
        entered[side.number()] += dt * share * E[axis][at] * (inward * B[across][side.inside(at)] + sheet);
      });
    }
  }
}

}  // namespace fvfeec
