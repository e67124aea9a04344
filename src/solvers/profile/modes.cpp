#include "solvers/profile/modes.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "solvers/profile/dense.hpp"

namespace fvfeec::profile {

bool Modes::are_fast(const GridSpec& spec, int axis) {
  constexpr int kLongestProduct = 100;
  return Metric::is_plain(spec, axis) && spec.cells[axis] > kLongestProduct;
}

Modes::Modes(const Line& line, const Metric& metric, int axis, const Family& family)
    : slopes_(line.spec().count(axis)), means_(slopes_.size(), 1) {
  const GridSpec& spec = line.spec();
  const int cells = spec.cells[axis];
  for (int at = 0; at < spec.count(axis); ++at) {
    const bool on_side = !spec.periodic(axis) && at % cells == 0;
    shares_[0].push_back((on_side ? 0.5 : 1) * metric.relative_volume(axis, at, kNode));
    shares_[1].push_back(metric.relative_volume(axis, at, kCell));
  }
  if (line.has_real_modes(axis) && !are_fast(spec, axis)) {
    find_shapes(spec, metric, axis, family);
    find_means(spec, metric, axis);
    return;
  }
  if (line.has_real_modes(axis)) fast_.emplace(cells, family.given);
  for (int mode = 0; mode < spec.count(axis); ++mode) {
    const double angle = fast_ ? 0.5 * fast_->angle(mode) : std::numbers::pi * mode / cells;
    slopes_[mode] = 2 * std::sin(angle) / spec.spacing(axis);
    means_[mode] = std::cos(angle);
  }
}

double Modes::shape(bool staggered, int index, int mode) const {
  return fast_ ? fast_->shape(staggered, index, mode)
               : shapes_[staggered ? 1 : 0][index + slopes_.size() * mode];
}

void Modes::transform(bool staggered, bool back, int inner, int outer, const double* from, double* to) const {
  const int count = static_cast<int>(slopes_.size());
  const double* shapes = shapes_[staggered ? 1 : 0].data();
  if (!fast_ && inner == 1) return multiply(count, outer, count, {shapes, !back}, {from}, to);
  const std::ptrdiff_t plane = std::ptrdiff_t{inner} * count;
  for (int n = 0; n < outer; ++n, from += plane, to += plane) {
    if (!fast_) multiply(inner, count, count, {from}, {shapes, back}, to);
    for (int line = 0; line < inner && fast_; ++line)
      fast_->transform(staggered, back, inner, from + line, to + line);
  }
}

// The singular vectors of the gradient give both kinds of mode, and lose half as many digits to thin cells as
// the eigenvectors of the Laplacian would.
void Modes::find_shapes(const GridSpec& spec, const Metric& metric, int axis, const Family& family) {
  const int count = spec.count(axis);
  const int cells = spec.cells[axis];
  const int first = family.given[0] ? 1 : 0;
  const int nodes = count - first - (family.given[1] ? 1 : 0);
  const auto root_share = [&](int at, Stagger stagger) { return std::sqrt(share(stagger == kCell, at)); };
  std::vector<double> gradient(std::size_t{1} * cells * nodes);
  for (int cell = 0; cell < cells; ++cell) {
    for (int end = 0; end < 2; ++end) {
      const int node = (cell + end) % count;
      if (node < first || node >= first + nodes) continue;
      const double area =
          metric.scale(Scale::area, axis, family.dual ? node : cell, family.dual ? kNode : kCell);
      gradient[cell + std::size_t{1} * cells * (node - first)] +=
          (2 * end - 1) * area * metric.scale(Scale::inverse_volume, axis, cell, kCell) *
          root_share(cell, kCell) / root_share(node, kNode);
    }
  }
  const SingularValues found = decompose(cells, nodes, std::move(gradient));
  std::ranges::copy(found.values, slopes_.begin());
  for (auto& shapes : shapes_) shapes.resize(std::size_t{1} * count * count);
  for (std::size_t mode = 0; mode < slopes_.size(); ++mode) {
    for (int n = 0; n < nodes && std::cmp_less(mode, nodes); ++n) {
      shapes_[0][first + n + mode * count] =
          found.right_transposed[mode + std::size_t{1} * nodes * n] / root_share(first + n, kNode);
    }
    for (int n = 0; n < cells && std::cmp_less(mode, cells); ++n)
      shapes_[1][n + mode * count] = found.left[n + mode * cells] / root_share(n, kCell);
  }
}

void Modes::find_means(const GridSpec& spec, const Metric& metric, int axis) {
  const int count = spec.count(axis);
  for (std::size_t mode = 0; mode < means_.size(); ++mode) {
    const double* shape = shapes_[0].data() + mode * count;
    double sum = 0;
    for (int cell = 0; cell < spec.cells[axis]; ++cell) {
      const double value = metric.weight(Weights::volume, 0, axis, cell, kCell) * shape[cell] +
                           metric.weight(Weights::volume, 1, axis, cell, kCell) * shape[(cell + 1) % count];
      sum += metric.relative_volume(axis, cell, kCell) * value * value;
    }
    if (std::any_of(shape, shape + count, [](double value) { return value != 0; }))
      means_[mode] = std::sqrt(sum);
  }
}

}  // namespace fvfeec::profile
