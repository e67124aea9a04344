#include "sides/open/leaving_field.hpp"

#include <algorithm>
#include <cmath>

#include "sides/open/open_waves.hpp"

namespace fvfeec {
namespace {

/// The normal derivative of the tangential field in leaving waves that have the normal derivative of this u.
Real3 field_gradient(const Stage& stage, const EdgeField& u, const Side& side, const Index3& at) {
  const LocalWaves waves(stage.fluid.law, stage.step_start, side, at);
  if (!(waves.alfven > 0)) return {};
  const int normal = side.axis;
  const auto outward_derivative = [&](int axis, const Index3& where) {
    return (u[axis][where] - u[axis][moved(where, normal, -side.outward)]) * u.grid().inverse_spacing(normal);
  };
  Real3 shear{};
  double shear_along_field = 0;
  for (const int axis : {(normal + 1) % 3, (normal + 2) % 3}) {
    shear[axis] = 0.5 * (outward_derivative(axis, at) + outward_derivative(axis, moved(at, axis, -1)));
    shear_along_field += shear[axis] * waves.b[axis];
  }
  // The sign of the normal field, rounded off: shear makes no wave where the field runs along the side.
  const double across = waves.b[normal];
  const double sign = across / std::sqrt(0.99 * across * across + 0.01 * waves.alfven * waves.alfven);
  const double strain = outward_derivative(normal, side.inside(at)) +
                        sign * shear_along_field / (waves.sum + waves.sound + std::abs(across));
  Real3 gradient{};
  for (int axis = 0; axis < 3; ++axis) {
    gradient[axis] =
        std::sqrt(stage.step_start.rho[at]) * (waves.b[axis] * strain / waves.sum - sign * shear[axis]);
  }
  return gradient;
}

void add_wave_current(const Stage& stage, const EdgeField& u, const Side& side, double weight, EdgeField& J) {
  const Grid& grid = u.grid();
  const int b = (side.axis + 1) % 3;
  const int c = (side.axis + 2) % 3;
  NodeField of_b(grid);
  NodeField of_c(grid);
  for_each_index(grid.box(1, 2).plane(side.axis, side.node), [&](const Index3& at) {
    const Real3 gradient = field_gradient(stage, u, side, at);
    of_b[at] = 0.5 * weight * gradient[b];
    of_c[at] = 0.5 * weight * gradient[c];
  });
  const auto above = [&](const Index3& at, int axis) {
    return moved(at, axis, grid.spec().active(axis) ? 1 : 0);
  };
  for_each_index(grid.box(1).plane(side.axis, side.node), [&](const Index3& at) {
    J[c][at] += of_b[at] + of_b[above(at, c)];
    J[b][at] -= of_c[at] + of_c[above(at, b)];
  });
}

/// As in the operator: the field half a cell outside does not change during the stage.
void add_sheet_current(const Stage& stage, const EdgeField& E, const Side& side, double weight,
                       EdgeField& J) {
  const Grid& grid = E.grid();
  const int normal = side.axis;
  const double factor =
      2 * weight * side.outward * stage.method.theta_b * stage.dt * grid.inverse_spacing(normal);
  for_each_index(grid.box(1).plane(normal, side.node), [&](const Index3& at) {
    const Index3 inner = side.inside(at);
    const auto derivative = [&](int component, int axis) {
      return (E[component][moved(inner, axis, 1)] - E[component][inner]) * grid.inverse_spacing(axis);
    };
    for (const int axis : {(normal + 1) % 3, (normal + 2) % 3}) {
      J[axis][at] -= factor * (derivative(axis, normal) - derivative(normal, axis));
    }
  });
}

}  // namespace

double outflow_stiffness(const Stage& stage, const Side& side) {
  const double reach = stage.method.theta_b * stage.dt * stage.side_speeds[side.axis][side.end].alfven;
  return std::clamp(4 * reach * stage.start.grid().inverse_spacing(side.axis) - 1, 0.0, 1.0);
}

void add_outflow_compression(const Stage& stage, const Side& side, const EdgeField& u, double sign,
                             EdgeField& E) {
  for_each_index(u.grid().box(2).plane(side.axis, side.node), [&](const Index3& at) {
    const int a = side.axis;
    const int b = (a + 1) % 3;
    const int c = (a + 2) % 3;
    const Index3 inner = side.inside(at);
    const auto rise = [&](const Index3& where) { return u[a][where] - u[a][moved(where, a, -side.outward)]; };
    const double factor = 0.25 * sign * (1 - outflow_stiffness(stage, side));
    E[b][at] += factor * (rise(inner) + rise(moved(inner, b, 1))) * stage.start.B[c][inner];
    E[c][at] -= factor * (rise(inner) + rise(moved(inner, c, 1))) * stage.start.B[b][inner];
  });
}

void add_outflow_current(const Stage& stage, const Side& side, const EdgeField& u, const EdgeField& E,
                         EdgeField& J) {
  const double stiff = outflow_stiffness(stage, side);
  if (stiff < 1) add_wave_current(stage, u, side, 1 - stiff, J);
  if (stiff > 0) add_sheet_current(stage, E, side, stiff, J);
}

}  // namespace fvfeec
