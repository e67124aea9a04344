#include "initial/initial_field.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formula/sampler.hpp"
#include "initial/axis_values.hpp"
#include "mesh/halo.hpp"
#include "state/derived.hpp"

namespace fvfeec {
namespace {

/// Arguments of sines and the like carry a round-off that is many times that of their values.
constexpr double kRoundOff = 1e-12;

/// Whether the flux of a component changes along its own axis.
bool may_diverge(const Formula& component, int axis, const GridSpec& spec) {
  const bool faces_widen = spec.is_curved() && axis < spec.azimuth();
  return spec.active(axis) &&
         (component.uses(axis) || component.uses_random() || (faces_widen && !component.is_zero()));
}

void refuse_divergence(const Problem& problem, FaceField& b) {
  const Grid& grid = b.grid();
  int culprit = 0;
  while (culprit < 3 && !may_diverge(problem.b[culprit], culprit, grid.spec())) ++culprit;
  if (culprit == 3 || relative_divergence(b) <= kRoundOff) return;
  const CellField div = divergence(b);
  const double worst = Extremes(div).magnitude();
  grid.comm().together([&] {
    for_each_index(div.owned(), [&](const Index3& at) {
      if (std::abs(div[at]) < worst) return;
      problem.b[culprit].option().refuse(
          fmt::format("the field has a divergence of {:.3g} on the grid, at {}; give it as a vector "
                      "potential with -ax, -ay and -az",
                      div[at], describe_position(grid.spec(), grid.position(at, kCell))));
    });
  });
}

/// The potential on all the edges around the own faces, as the formulas give it even past a periodic end.
EdgeField sample_potential(const Problem& problem, const Grid& grid) {
  EdgeField a(grid);
  a.fill(0);
  for (int component = 0; component < 3; ++component) {
    Box box = a[component].owned();
    for (int axis = 0; axis < 3; ++axis) {
      if (axis == component || !grid.spec().active(axis)) continue;
      box.hi[axis] = std::min(box.hi[axis] + 1, grid.spec().cells[axis] + 1 - grid.start(axis));
    }
    sample_vanishing_on_axes(problem.a[component], 0, a[component], box);
  }
  return a;
}

/// Takes out of the potential what it gains across each periodic axis, wraps the rest, and returns the
/// uniform field that the gains stand for. On a curved grid they stand for none, and stay.
Real3 make_periodic(const Problem& problem, EdgeField& a) {
  const Grid& grid = a.grid();
  const GridSpec& spec = grid.spec();
  Real3 uniform{};
  for (int component = 0; component < 3 && !spec.is_curved(); ++component) {
    const Sampler sampler(problem.a[component], spec);
    const double noise = 1e-14 * Extremes(a[component]).magnitude();
    for (int axis = 0; axis < 3; ++axis) {
      if (axis == component || !spec.active(axis) || !spec.periodic(axis)) continue;
      Index3 end{};
      end[axis] = spec.cells[axis];
      const double gain =
          sampler(sampler.place(end, edge(component))) - sampler(sampler.place({}, edge(component)));
      if (std::abs(gain) <= noise) continue;
      for_each_index(a[component].owned(), [&](const Index3& at) {
        const int node = grid.start(axis) + at[axis];
        a[component][at] -= spec.is_stretched(axis)
                                ? gain * (spec.nodes[axis][node] - spec.lower[axis]) / spec.extent(axis)
                                : gain * node / spec.cells[axis];
      });
      const double sign = component == (axis + 1) % 3 ? 1 : -1;
      uniform[3 - axis - component] += sign * gain / (spec.upper[axis] - spec.lower[axis]);
    }
  }
  fill_ghosts(1, {a});
  return uniform;
}

FaceField curl_of_potential(const Problem& problem, const Grid& grid) {
  EdgeField a = sample_potential(problem, grid);
  FaceField direct(grid);
  direct.fill(0);
  add_curl(a, direct);

  // The curl of a wrapped potential has no divergence, whatever the formulas do at the ends of the box.
  const Real3 uniform = make_periodic(problem, a);
  FaceField wrapped(grid);
  wrapped.fill(0);
  add_curl(a, wrapped);
  double difference = 0;
  double largest = 0;
  for (int axis = 0; axis < 3; ++axis) {
    for_each_index(wrapped[axis].owned(), [&](const Index3& at) {
      wrapped[axis][at] += uniform[axis];
      difference = std::max(difference, std::abs(wrapped[axis][at] - direct[axis][at]));
      largest = std::max(largest, std::abs(direct[axis][at]));
    });
  }
  // A potential such as ay = x*cos(y) cannot be wrapped, although its curl is periodic.
  const bool differs = grid.comm().max(difference) > 1e-8 * grid.comm().max(largest);
  return differs && relative_divergence(direct) <= 10 * kRoundOff ? std::move(direct) : std::move(wrapped);
}

}  // namespace

double relative_divergence(FaceField& B) {
  const Grid& grid = B.grid();
  double flux = 0;
  for (int axis = 0; axis < 3; ++axis) {
    for_each_index(B[axis].owned(), [&](const Index3& at) {
      flux = std::max(flux, std::abs(B[axis][at]) * grid.metric().inverse_length(axis, at, face(axis)));
    });
  }
  flux = grid.comm().max(flux);
  fill_ghosts(1, {B});
  return flux > 0 ? Extremes(divergence(B)).magnitude() / flux : 0;
}

FaceField field_from_formulas(const Problem& problem, const Grid& grid) {
  FaceField B(grid);
  B.fill(0);
  for (int axis = 0; axis < 3; ++axis) sample_vanishing_on_axes(problem.b[axis], 0, B[axis], B[axis].owned());
  refuse_divergence(problem, B);
  if (std::ranges::none_of(problem.a, &Formula::given)) return B;
  const FaceField curl = curl_of_potential(problem, grid);
  for (int axis = 0; axis < 3; ++axis) {
    for_each_index(B[axis].owned(), [&](const Index3& at) { B[axis][at] += curl[axis][at]; });
  }
  return B;
}

}  // namespace fvfeec
