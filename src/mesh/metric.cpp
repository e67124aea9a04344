#include "mesh/metric.hpp"

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

namespace fvfeec {
namespace {

double inverse(double value) { return value == 0 ? 0 : 1 / value; }

/// One axis. Places count half cells, so the nodes have the even ones.
class Line {
 public:
  Line(const GridSpec& spec, int axis)
      : spec_(spec),
        axis_(axis),
        last_(2 * spec.cells[axis]),
        power_(axis > 0 ? 0 : static_cast<int>(spec.coordinates)),
        is_polar_(axis == 1 && spec.coordinates == Coordinates::spherical && spec.active(axis)) {
    if (power_ == 2 && is_on_axis(0)) find_shifts();
  }

  double volume(int place) const { return half(place - 1) + half(place); }

  void write(int place, double* row) const {
    const auto put = [&](Scale scale, double value) { row[Metric::column(scale)] = value; };
    const double varies = spec_.active(axis_) ? 1 : 0;
    put(Scale::volume, volume(place));
    put(Scale::inverse_volume, varies / volume(place));
    put(Scale::width, width(place));
    put(Scale::inverse_width, varies / width(place));
    put(Scale::area, area(place));
    put(Scale::inverse_area, inverse(area(place)));
    put(Scale::mean_area, volume(place) / width(place));
    for (const int component : {1, 2}) {
      const double own = lever(component, place);
      put(for_component(Scale::lever_y, component), own);
      put(for_component(Scale::inverse_lever_y, component), inverse(own));
      // This makes Couette's flow exact.
      put(for_component(Scale::arm_y, component),
          is_node(place) ? own : lever(component, place - 1) * lever(component, place + 1) / own);
    }
    for (int kind = 0; kind <= static_cast<int>(Weights::axis); ++kind) {
      const auto weights = static_cast<Weights>(kind);
      for (int end = 0; end < 2; ++end) {
        const int source = place + 2 * end - 1;
        row[Metric::column(weights, end)] = weight(weights, place, end);
        row[Metric::column(weights, end, true)] =
            volume(source) * weight(weights, source, 1 - end) / volume(place);
      }
    }
  }

  /// Gershgorin's bound at a node.
  double wave_number_squared(int place) const {
    if (!spec_.active(axis_)) return 0;
    return 2 * (area(place - 1) / width(place - 1) + area(place + 1) / width(place + 1)) / volume(place);
  }

  /// Off the axis.
  double least_lever(int component) const {
    double least = lever(component, 1);
    for (int place = 0; place <= last_; ++place) {
      if (!is_on_axis(place)) least = std::min(least, lever(component, place));
    }
    return least;
  }

 private:
  static bool is_node(int place) { return place % 2 == 0; }

  /// The place within the box that a ghost is the image of.
  int fold(int place) const {
    const int period = spec_.periodic(axis_) ? last_ : 2 * last_;
    const int within = (place % period + period) % period;
    return within > last_ ? period - within : within;
  }

  bool is_on_side(int place) const { return !spec_.periodic(axis_) && fold(place) % last_ == 0; }
  bool is_on_axis(int place) const {
    return is_on_side(place) && spec_.boundary[axis_][fold(place) / last_].traits().is_axis;
  }

  double position(int place) const {
    return spec_.coordinate(axis_, fold(place) / 2, is_node(place) ? kNode : kCell);
  }

  double step(int cell) const {
    if (spec_.is_stretched(axis_)) return spec_.nodes[axis_][cell + 1] - spec_.nodes[axis_][cell];
    return spec_.is_angle(axis_) && !spec_.active(axis_) ? 1 : spec_.spacing(axis_);
  }

  /// The measure from a place to the next.
  double half(int place) const {
    const int node = fold(is_node(place) ? place : place + 1);
    const int middle = fold(is_node(place) ? place + 1 : place);
    const double h = step(middle / 2);
    const double outwards = node == middle - 1 ? h : -h;
    const double x = position(node);
    if (is_polar_) return 2 * std::sin(x + 0.25 * outwards) * std::sin(0.25 * h);
    if (power_ == 1) return 0.5 * h * (x + 0.25 * outwards);
    if (power_ < 2) return 0.5 * h;
    const double shift = shifts_.empty() ? 0 : shifts_[node / 2];
    return h * (0.5 * x * x + (6 * x + outwards) * outwards / 24) + (outwards > 0 ? shift : -shift);
  }

  /// The mean of r^2 over the first cell is a third above its value in the middle, which would slow the flow
  /// there by as much. So each node counts a little of its inner half to its outer one. Its own volume stays
  /// exact, and each cell's becomes r^2 dr in its middle, times one factor that keeps the whole.
  void find_shifts() {
    const int cells = last_ / 2;
    std::vector<double> shifts{0};
    for (int cell = 0; cell < cells; ++cell) shifts.push_back(shifts.back() + std::pow(step(cell), 3) / 12);
    const double whole = std::exchange(shifts.back(), 0);
    double bearable = 1;  // beside cells that are far thinner than those further in
    for (int node = 1; node < cells; ++node) {
      shifts[node] -= whole * std::pow(position(2 * node) / position(last_), 3);
      bearable =
          std::min(bearable, 0.5 * std::min(half(2 * node - 1), half(2 * node)) / std::abs(shifts[node]));
    }
    for (double& shift : shifts) shift *= bearable;
    shifts_ = std::move(shifts);
  }

  double width(int place) const {
    if (!is_node(place)) return step(fold(place) / 2);
    // With this a wall has no hoop strain.
    if (is_on_side(place) && !is_on_axis(place)) return volume(place) / area(place + 1);
    return 0.5 * (width(place - 1) + width(place + 1));
  }

  double area(int place) const {
    if (!is_node(place)) return volume(place) / width(place);
    return is_polar_ ? lever(2, place) : std::pow(lever(1, place), power_);
  }

  double lever(int component, int place) const {
    if (is_on_axis(place) && (is_polar_ ? component == 2 : component <= power_)) return 0;
    if (is_polar_) return component == 2 ? std::sin(position(place)) : 1;
    return component <= power_ ? position(place) : 1;
  }

  double weight(Weights weights, int place, int end) const {
    const auto own = [&](int of) { return half(place - 1 + of); };
    switch (weights) {
      case Weights::linear:
        return is_on_axis(place) ? 0 : own(1 - end) / volume(place);
      case Weights::plain:
        return 0.5;
      case Weights::axis:
        return is_on_axis(place + 2 * end - 1) ? own(end) / volume(place) : 0;
      case Weights::turning_y:
      case Weights::turning_z:
        if (const int component = weights == Weights::turning_y ? 1 : 2; !spec_.active(component)) {
          const auto moment = [&](int of) { return own(of) * lever(component, place + 2 * of - 1); };
          return moment(end) / (moment(0) + moment(1));
        }
        break;
      case Weights::volume:
        break;
    }
    return own(end) / volume(place);
  }

  const GridSpec& spec_;
  int axis_;
  int last_;
  int power_;  ///< of the radius in the measure
  bool is_polar_;
  std::vector<double> shifts_;  ///< by node, in a sphere with its centre
};

}  // namespace

Metric::Metric(const GridSpec& spec, const Index3& start) {
  for (int axis = 0; axis < 3; ++axis) {
    const Line line(spec, axis);
    const bool plain = is_plain(spec, axis);
    const int cells = plain ? 1 : spec.cells[axis];
    const int places = 2 * (cells + 2 * kMargin);
    rows_[axis].resize(std::size_t{kColumns} * places);
    step_[axis] = plain ? 0 : 2 * kColumns;
    origin_[axis] = std::ptrdiff_t{2} * kColumns * kMargin + step_[axis] * start[axis];
    for (int place = 0; place < places; ++place)
      line.write(place - 2 * kMargin, &rows_[axis][std::size_t{kColumns} * place]);

    long double sum = 0;
    for (int cell = 0; cell < cells; ++cell) sum += line.volume(2 * cell + 1);
    mean_volume_[axis] = static_cast<double>(sum / cells);
    for (int node = 0; node <= cells; ++node)
      wave_numbers_[axis] = std::max(wave_numbers_[axis], line.wave_number_squared(2 * node));
    for (int lower = 0; lower < axis && spec.is_curved(); ++lower)
      wave_numbers_[axis] /= std::pow(Line(spec, lower).least_lever(axis), 2);
  }
  if (!spec.is_mapped()) return;
  pitch_ = spec.cells[0] + 2 * kMargin;
  first_column_ = kMargin + start[0];
  columns_.resize(std::size_t{2} * kColumns * pitch_);
  for (std::ptrdiff_t index = 0; index < pitch_; ++index) {
    const double* entries = row(0, static_cast<int>(index - first_column_));
    for (int n = 0; n < 2 * kColumns; ++n) columns_[index + n * pitch_] = entries[n];
  }
}

}  // namespace fvfeec
