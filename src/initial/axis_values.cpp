#include "initial/axis_values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <vector>

#include "formula/formula_functions.hpp"
#include "formula/sampler.hpp"

namespace fvfeec {
namespace {

/// A side that is an axis.
struct AxisEnd {
  int axis;
  int node;    ///< global
  int inward;  ///< +1 or -1

  /// The part of a box of local indices that lies on it.
  Box within(const Grid& grid, const Box& box) const {
    const int local = node - grid.start(axis);
    return box.lo[axis] <= local && local < box.hi[axis] ? box.plane(axis, local) : Box{};
  }
};

std::vector<AxisEnd> axes_that_clear(const GridSpec& spec, Stagger stagger) {
  std::vector<AxisEnd> found;
  for (int axis = 0; axis < 3; ++axis) {
    bool vanishes = stagger == face(axis);
    for (int around = axis + 1; around < 3; ++around)
      vanishes = vanishes || (stagger == edge(around) && spec.is_angle(around));
    for (int end = 0; end < 2 && vanishes; ++end) {
      if (spec.boundary[axis][end].traits().is_axis)
        found.push_back({axis, end * spec.cells[axis], 1 - 2 * end});
    }
  }
  return found;
}

/// `largest` is the magnitude off the axis.
void require_zero(const Formula& formula, const Sampler& sampler, const GridSpec& spec, const AxisEnd& end,
                  const Place& place, double largest) {
  const double value = sampler(place);
  if (std::abs(value) <= 1e-12 * largest) return;
  if (std::isnan(value)) {
    Place near = place;
    near.position[end.axis] +=
        1e-4 * (spec.coordinate(end.axis, end.node + end.inward) - place.position[end.axis]);
    const Trials between_the_points;
    if (std::abs(sampler(near)) <= 1e-2 * largest) return;
  }
  formula.option().refuse(
      fmt::format("must vanish on the axis, where this component has no direction, but {} at {}{}",
                  std::isfinite(value) ? fmt::format("is {:g}", value) : "does not tend to 0",
                  describe_position(spec, place.position),
                  formula.uses_time() ? fmt::format(", t = {:g}", place.time) : ""));
}

}  // namespace

bool vanishes_on_an_axis(const GridSpec& spec, Stagger stagger) {
  return !axes_that_clear(spec, stagger).empty();
}

void sample_vanishing_on_axes(const Formula& formula, double time, Array& values, const Box& box) {
  const Grid& grid = values.grid();
  const Sampler sampler(formula, grid.spec(), time);
  const std::vector<AxisEnd> ends = axes_that_clear(grid.spec(), values.stagger());
  Box off_axis = box;
  for (const AxisEnd& end : ends) {
    if (end.within(grid, box).size() > 0)
      (end.inward > 0 ? off_axis.lo : off_axis.hi)[end.axis] += end.inward;
  }
  sampler.fill(values, off_axis);
  if (ends.empty()) return;
  for (const AxisEnd& end : ends)
    for_each_index(end.within(grid, box), [&](const Index3& at) { values[at] = 0; });
  const double largest = Extremes(values).magnitude();
  grid.comm().together([&] {
    for (const AxisEnd& end : ends) {
      for_each_index(end.within(grid, box), [&](const Index3& at) {
        require_zero(formula, sampler, grid.spec(), end, sampler.place(grid, at, values.stagger()), largest);
      });
    }
  });
}

void clear_on_axes(Array& values) {
  for (const AxisEnd& end : axes_that_clear(values.grid().spec(), values.stagger()))
    for_each_index(end.within(values.grid(), values.owned()), [&](const Index3& at) { values[at] = 0; });
}

}  // namespace fvfeec
