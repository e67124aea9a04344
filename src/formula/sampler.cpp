#include "formula/sampler.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include "formula/formula_functions.hpp"
#include "formula/text.hpp"

namespace fvfeec {
namespace {

/// No small whole numbers combine these to zero, so that a nudge does not run along an oblique jump.
constexpr Real3 kSkew{1, 1.3247179572, 1.7548776662};

double least_step(const GridSpec& spec, int axis) {
  const std::vector<double>& nodes = spec.nodes[axis];
  double least = spec.spacing(axis);
  for (std::size_t n = 1; n < nodes.size(); ++n) least = std::min(least, nodes[n] - nodes[n - 1]);
  return least;
}

}  // namespace

Sampler::Sampler(Formula formula, const GridSpec& spec, double time)
    : formula_(std::move(formula)),
      spec_(spec),
      time_(time),
      may_jump_(formula_.may_jump()),
      uses_random_(formula_.uses_random()) {
  for (int axis = 0; axis < 3; ++axis) {
    if (!spec.active(axis) || !formula_.uses(axis)) continue;
    const double reach = std::max(std::abs(spec.lower[axis]), std::abs(spec.upper[axis]));
    nudge_[axis] = std::min(0x1p-42 * reach, least_step(spec, axis) / 64);
  }
}

Place Sampler::place(const Index3& index, Stagger stagger) const {
  Place result{spec_.lower, time_};
  for (int axis = 0; axis < 3; ++axis) {
    if (!spec_.active(axis)) {
      if (spec_.is_angle(axis)) result.position[axis] = spec_.coordinate(axis, 0);
      continue;
    }
    result.position[axis] = spec_.coordinate(axis, index[axis], stagger);
    if (!uses_random_) continue;
    const int wrapped = index[axis] % spec_.count(axis);
    result.point = mix(result.point, 2 * wrapped + (is_staggered(stagger, axis) ? 1 : 0));
  }
  return result;
}

Formula::Value Sampler::beside(Place place, unsigned corner, const Real3& steps) const {
  for (int axis = 0; axis < 3; ++axis) {
    double& coordinate = place.position[axis];
    const double step = (is_staggered(corner, axis) ? -steps[axis] : steps[axis]) * nudge_[axis];
    // A point on a side of the box has neighbours on the inside only.
    const bool outside = coordinate + step < spec_.lower[axis] || coordinate + step > spec_.upper[axis];
    coordinate += outside && !spec_.periodic(axis) ? -step : step;
  }
  return formula_(place);
}

bool Sampler::on_side(const Place& place) const {
  bool found = false;
  for (int axis = 0; axis < 3; ++axis) {
    const double distance =
        std::min(place.position[axis] - spec_.lower[axis], spec_.upper[axis] - place.position[axis]);
    found = found || (!spec_.periodic(axis) && distance < nudge_[axis]);
  }
  return found;
}

Sampler::Around Sampler::around(const Place& place, double steps) const {
  Around values{};
  std::size_t next = 0;
  // Every order of the skew counts alike, so that no axis is favoured.
  Real3 skew{steps * kSkew[0], steps * kSkew[1], steps * kSkew[2]};
  do {
    for (unsigned corner = 0; corner <= kCell; ++corner) values[next++] = beside(place, corner, skew).number;
  } while (std::ranges::next_permutation(skew).found);
  return values;
}

bool Sampler::is_on_branch_point(const Place& place, std::uint64_t centre) const {
  return beside(place, 0, kSkew).branches != centre || beside(place, kCell, kSkew).branches != centre;
}

bool Sampler::changes_branch(const Place& from, const Place& to) const {
  const std::uint64_t branches = formula_(from).branches;
  return is_on_branch_point(from, branches) || is_on_branch_point(to, branches);
}

double Sampler::mean_around(const Place& place, double steps) const {
  // In pairs, so that equal values give exactly that value.
  Around values = around(place, steps);
  for (std::size_t half = values.size() / 2; half >= 3; half /= 2) {
    for (std::size_t n = 0; n < half; ++n) values[n] = values[2 * n] / 2 + values[2 * n + 1] / 2;
  }
  return values[0] + ((values[1] - values[0]) + (values[2] - values[0])) / 3;
}

double Sampler::operator()(const Place& place) const {
  const Formula::Value centre = formula_(place);
  if (!may_jump_ || !std::isfinite(centre.number)) return centre.number;
  if (!is_on_branch_point(place, centre.branches)) return centre.number;
  // As in x == 0 ? 1 : sin(x)/x, a point may be a case of its own with no jump around it.
  bool surrounded = true;
  for (unsigned corner = 1; corner <= kCell; ++corner) {
    surrounded = surrounded && beside(place, corner, kSkew).branches == beside(place, 0, kSkew).branches;
  }
  if (surrounded && !on_side(place)) return centre.number;
  // A branch changes here. As the sides come closer, the mean settles at a jump but not at a kink or pole.
  const double near = mean_around(place, 1);
  const double far = mean_around(place, 4);
  const bool settles = std::abs(far - near) < 1e-3 * std::abs(near - centre.number);
  return settles ? near + (near - far) / 3 : centre.number;
}

void Sampler::fill(Array& values, const Box& box) const {
  const Grid& grid = values.grid();
  const auto place_of = [&](const Index3& at) { return place(grid, at, values.stagger()); };
  // Along an axis that the formula does not use, the first layer is copied.
  Box distinct = box;
  for (int axis = 0; axis < 3; ++axis) {
    if (!formula_.uses(axis) && !uses_random_) distinct.hi[axis] = std::min(box.hi[axis], box.lo[axis] + 1);
  }
  std::optional<Index3> fault;
  for_each_index(distinct, [&](const Index3& at) {
    values[at] = (*this)(place_of(at));
    if (!std::isfinite(values[at]) && !fault) fault = at;
  });
  if (distinct.size() < box.size()) {
    for_each_index(box, [&](const Index3& at) {
      values[at] = values[{std::min(at[0], distinct.hi[0] - 1), std::min(at[1], distinct.hi[1] - 1),
                           std::min(at[2], distinct.hi[2] - 1)}];
    });
  }
  if (!grid.comm().any(fault.has_value())) return;
  grid.comm().together([&] {
    if (!fault) return;
    const std::string when = formula_.uses_time() ? fmt::format(", t = {:g}", time_) : "";
    formula_.option().refuse(fmt::format("\"{}\" is not finite at {}{}",
                                         text::excerpt(formula_.option().value),
                                         describe_position(spec_, place_of(*fault).position), when));
  });
}

Extremes::Extremes(const Array& values) : least(std::numeric_limits<double>::infinity()), most(-least) {
  for_each_index(values.owned(), [&](const Index3& at) {
    least = std::min(least, values[at]);
    most = std::max(most, values[at]);
  });
  least = values.grid().comm().min(least);
  most = values.grid().comm().max(most);
}

}  // namespace fvfeec
