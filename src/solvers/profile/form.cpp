#include "solvers/profile/form.hpp"

#include <algorithm>
#include <bit>
#include <tuple>

namespace fvfeec::profile {

Stencil Form::add_unknown(const Unknown& unknown, unsigned turns) {
  unknowns_.push_back(unknown);
  return {*line_, unknown.stagger, static_cast<int>(unknowns_.size()) - 1, turns};
}

void Form::add_square(const Profile& weight, const Stencil& stencil, Kind kind) {
  const Profile by_volume = weight * line_->shares(stencil.stagger());
  const auto& taps = stencil.taps();
  for (std::size_t n = 0; n < taps.size(); ++n) {
    for (std::size_t m = 0; m <= n; ++m) add_pair(by_volume, m == n ? 0.5 : 1, taps[n], taps[m], kind);
  }
}

void Form::add_product(const Profile& weight, const Stencil& first, const Stencil& second, Kind kind) {
  const Profile by_volume = weight * line_->shares(first.stagger());
  for (const Stencil::Tap& one : first.taps()) {
    for (const Stencil::Tap& other : second.taps()) add_pair(by_volume, 0.5, one, other, kind);
  }
}

void Form::add_pair(const Profile& weight, double scale, const Stencil::Tap& first,
                    const Stencil::Tap& second, Kind kind) {
  if (std::tie(first.offset, first.unknown) > std::tie(second.offset, second.unknown))
    return add_pair(weight, scale, second, first, kind);
  Factor factor{.symbol = {}, .kind = kind};
  for (int axis = 0; axis < 3; ++axis) {
    if (is_mirrored(axis) && is_staggered(first.turns ^ second.turns, axis)) return;
    factor.symbol.slopes[axis] = first.symbol.slopes[axis] + second.symbol.slopes[axis];
    factor.symbol.means[axis] = first.symbol.means[axis] + second.symbol.means[axis];
  }
  const int quarters = (std::popcount(second.turns) - std::popcount(first.turns) + 4) % 4;
  if (quarters >= 2) scale = -scale;
  const bool imaginary = quarters % 2 == 1;
  const int shift = second.offset - first.offset;
  auto term = std::ranges::find_if(terms_, [&](const Term& own) {
    return own.first == first.unknown && own.second == second.unknown && own.shift == shift &&
           own.imaginary == imaginary && own.factor == factor;
  });
  if (term == terms_.end())
    term = terms_.insert(term, {first.unknown, second.unknown, shift, factor, imaginary, line_->constant(0)});
  const int count = line_->count();
  for (int at = 0, to = (first.offset % count + count) % count; at < count;
       ++at, to = to + 1 < count ? to + 1 : 0)
    term->values[to] += scale * weight[at] * first.values[at] * second.values[at];
}

}  // namespace fvfeec::profile
