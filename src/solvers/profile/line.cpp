#include "solvers/profile/line.hpp"

namespace fvfeec::profile {
namespace {

double mean_of(const GridSpec& spec, const Metric& metric, Scale scale, int axis) {
  // Nothing is staggered along an axis with one cell, but its tables have both kinds of point.
  double sum = 0;
  for (int cell = 0; cell < spec.cells[axis]; ++cell) sum += metric.scale(scale, axis, cell, kCell);
  return sum / spec.cells[axis];
}

}  // namespace

Line::Line(const GridSpec& spec, const Metric& metric, int axis) : spec_(spec), axis_(axis) {
  for (int other = 0; other < 3; ++other) mean_area_[other] = mean_of(spec, metric, Scale::area, other);
  describe(metric, kNode, points_[0]);
  describe(metric, kCell, points_[1]);
}

void Line::describe(const Metric& metric, Stagger stagger, Points& points) const {
  for (int column = 0; column < Metric::kColumns; ++column) {
    points.columns[column].resize(count());
    for (int at = 0; at < count(); ++at) points.columns[column][at] = metric.row(axis_, at, stagger)[column];
  }
  points.shares.resize(count());
  for (int at = 0; at < spec_.count(axis_, stagger); ++at) {
    const bool on_side = has_sides() && stagger == kNode && at % spec_.cells[axis_] == 0;
    points.shares[at] = (on_side ? 0.5 : 1) * metric.relative_volume(axis_, at, stagger);
  }
  for (int component = 0; component < 3; ++component) {
    const auto lever = [&](Scale of_y) {
      Profile product = constant(1);
      for (int lower = 0; lower < component; ++lower) {
        if (lower == axis_) {
          product *= scale(for_component(of_y, component), stagger);
        } else {
          const double typical = mean_of(spec_, metric, for_component(Scale::lever_y, component), lower);
          product *= of_y == Scale::inverse_lever_y ? 1 / typical : typical;
        }
      }
      return product;
    };
    const bool own = component == axis_;
    points.arm[component] = lever(Scale::arm_y);
    points.inverse_lever[component] = lever(Scale::inverse_lever_y);
    points.kappa[component] = points.inverse_lever[component] *
                              (own ? scale(Scale::area, stagger) : constant(mean_area_[component]));
    points.inverse_kappa[component] = lever(Scale::lever_y) * (own ? scale(Scale::inverse_area, stagger)
                                                                   : constant(1 / mean_area_[component]));
  }
}

Profile Line::mean(const Profile& values, Stagger from, int axis, Weights weights, bool transposed) const {
  if (axis != axis_) return weights == Weights::axis ? constant(0) : values;
  const Stagger to = from ^ edge(axis);
  const int last = outermost(1, from);
  const int first = is_staggered(from, axis) ? -1 : 0;
  const auto value = [&](int at) {
    if (at < 0) return values[has_sides() ? 0 : last];
    return values[at <= last ? at : has_sides() ? last : 0];
  };
  Profile result(count());
  for (int at = 0; at < count(); ++at)
    result[at] = weight(weights, 0, to, transposed)[at] * value(at + first) +
                 weight(weights, 1, to, transposed)[at] * value(at + first + 1);
  return result;
}

}  // namespace fvfeec::profile
