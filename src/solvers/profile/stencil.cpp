#include "solvers/profile/stencil.hpp"

#include <algorithm>
#include <utility>

namespace fvfeec::profile {
namespace {

bool vanishes(const Profile& values) {
  return std::all_of(std::begin(values), std::end(values), [](double value) { return value == 0; });
}

}  // namespace

Stencil::Stencil(const Line& line, Stagger stagger, int unknown, unsigned turns) : Stencil(line, stagger) {
  taps_.push_back({unknown, 0, {}, turns, line.constant(1)});
}

void Stencil::add(Tap tap) {
  for (Tap& own : taps_) {
    if (own.unknown == tap.unknown && own.offset == tap.offset && own.symbol == tap.symbol &&
        own.turns == tap.turns) {
      own.values += tap.values;
      return;
    }
  }
  taps_.push_back(std::move(tap));
}

Stencil Stencil::between(Profile below, Profile above, const Mirror& mirror) const {
  const int axis = line_->axis();
  const int last = line_->count() - 1;
  const bool to_nodes = is_staggered(stagger_, axis);
  if (line_->has_sides() && to_nodes) {
    above[0] += mirror[0] * std::exchange(below[0], 0);
    below[last] += mirror[1] * std::exchange(above[last], 0);
  } else if (line_->has_sides()) {
    below[last] = above[last] = 0;
  }
  Stencil result(*line_, stagger_ ^ edge(axis));
  for (const Tap& tap : taps_) {
    const int step = to_nodes ? -1 : 1;
    Tap beside{tap.unknown, tap.offset + step, tap.symbol, tap.turns, tap.values.cshift(step)};
    beside.values *= to_nodes ? below : above;
    result.add(std::move(beside));
    result.add({tap.unknown, tap.offset, tap.symbol, tap.turns, tap.values * (to_nodes ? above : below)});
  }
  return result;
}

Stencil Stencil::slope_across(int axis) const {
  Stencil result(*line_, stagger_ ^ edge(axis));
  if (!line_->spec().active(axis)) return result;
  result.taps_ = taps_;
  for (Tap& tap : result.taps_) ++tap.symbol.slopes[axis];
  return is_staggered(stagger_, axis) ? -1 * std::move(result) : std::move(result);
}

Stencil Stencil::difference(int axis, const Mirror& mirror) const {
  if (axis != line_->axis()) return 1 / line_->mean_area(axis) * slope_across(axis);
  const Profile& weight = line_->scale(Scale::inverse_volume, stagger_ ^ edge(axis));
  return between(-weight, weight, mirror);
}

Stencil Stencil::derivative(int axis, const Mirror& mirror) const {
  const Stagger to = stagger_ ^ edge(axis);
  if (axis != line_->axis()) return line_->inverse_lever(axis, to) * slope_across(axis);
  const Profile weight = line_->scale(Scale::inverse_width, to) * line_->inverse_lever(axis, to);
  return between(-weight, weight, mirror);
}

Stencil Stencil::mean(int axis, Weights weights, const Mirror& mirror) const {
  const Stagger to = stagger_ ^ edge(axis);
  if (axis == line_->axis())
    return between(line_->weight(weights, 0, to), line_->weight(weights, 1, to), mirror);
  Stencil result = *this;
  result.stagger_ = to;
  if (!line_->spec().active(axis)) return result;
  // It multiplies by -i on the way from the nodes, and by i on the way back.
  for (Tap& tap : result.taps_) {
    ++tap.symbol.means[axis];
    if (is_staggered(to, axis) != is_staggered(tap.turns, axis)) tap.values *= -1;
    tap.turns ^= edge(axis);
  }
  return result;
}

Stencil Stencil::transposed_mean(int axis, Weights weights, const Mirror& mirror) const {
  if (axis != line_->axis()) return mean(axis, weights);
  const Stagger to = stagger_ ^ edge(axis);
  return between(line_->weight(weights, 0, to, true), line_->weight(weights, 1, to, true), mirror);
}

Stencil operator*(const Profile& factor, Stencil stencil) {
  if (vanishes(factor)) stencil.taps_.clear();
  for (Stencil::Tap& tap : stencil.taps_) tap.values *= factor;
  return stencil;
}

Stencil operator*(double factor, Stencil stencil) {
  if (factor == 0) stencil.taps_.clear();
  if (factor == 1) return stencil;
  for (Stencil::Tap& tap : stencil.taps_) tap.values *= factor;
  return stencil;
}

Stencil operator+(Stencil first, Stencil second) {
  for (Stencil::Tap& tap : second.taps_) first.add(std::move(tap));
  return first;
}

Stencil divergence(const Stencils& vector, const Mirror& mirror) {
  const auto along = [&](int a) { return vector[a].times_kappa(a).difference(a, mirror); };
  return along(0) + along(1) + along(2);
}

Stencils curl(const Stencils& vector, const Mirror& mirror) {
  const Stencils reduced = for_each_axis([&](int a) { return vector[a].over_kappa(a); });
  return for_each_axis([&](int a) {
    const int b = (a + 1) % 3;
    const int c = (a + 2) % 3;
    return (reduced[c].difference(b, mirror) - reduced[b].difference(c, mirror)).over_kappa(a);
  });
}

}  // namespace fvfeec::profile
