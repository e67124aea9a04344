#include "sides/tally.hpp"

#include "sides/edges.hpp"

namespace fvfeec {

double local_integral(const NodeField& field) {
  return reduce(field.grid(), field.grid().box(), integral_of(field.grid(), field))[0];
}

void count_poynting_flux(const EdgeField& E, const EdgeField& J, const FaceField& B, double dt,
                         Budget::Amounts& entered) {
  const Grid& grid = B.grid();
  const Metric& metric = grid.metric();
  const auto derivative = [&](int component, int axis, const Index3& at) {
    const auto circulation = [&](const Index3& where) {
      return B[component][where] * metric.inverse_kappa(component, where, face(component));
    };
    return (circulation(at) - circulation(moved(at, axis, -1))) *
           metric.scale(Scale::inverse_volume, axis, at[axis]);
  };
  for (const Side& side : grid.sides()) {
    for (const int axis : tangents_of(side.axis)) {
      const int b = tangents_of(axis)[0];
      const int c = tangents_of(axis)[1];
      const int across = 3 - side.axis - axis;
      for_each_index(grid.owned(edge(axis)).plane(side.axis, side.node), [&](const Index3& at) {
        if (E[axis][at] == 0) return;  // as in most walls
        const double inside =
            metric.inverse_kappa(axis, at, edge(axis)) * (derivative(c, b, at) - derivative(b, c, at));
        // The current that B's mirror image does not show. Two sides share it where they meet.
        const double sheet = 2 * grid.part(at, edge(axis)) * (J[axis][at] - inside);
        entered[side.number()] += dt * grid.share(at, edge(axis)) * E[axis][at] *
                                  (sheet_factor(grid, side, across, at) * B[across][side.inside(at)] + sheet);
      });
    }
  }
}

}  // namespace fvfeec
