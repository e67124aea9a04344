#include "solvers/profile/modes.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "solvers/profile/dense.hpp"

namespace fvfeec::profile {

Modes::Modes(const Line& line, const Metric& metric, int axis, const Family& family)
    : slope(line.spec().count(axis)), mean(slope.size(), 1) {
  const GridSpec& spec = line.spec();
  if (line.has_real_modes(axis)) {
    find_shapes(spec, metric, axis, family);
    find_means(spec, metric, axis);
    return;
  }
  for (int wave = 0; wave < spec.cells[axis]; ++wave) {
    const double angle = std::numbers::pi * wave / spec.cells[axis];
    slope[wave] = 2 * std::sin(angle) / spec.spacing(axis);
    mean[wave] = std::cos(angle);
  }
}

// The singular vectors of the gradient give both kinds of mode, and lose half as many digits to thin cells as
// the eigenvectors of the Laplacian would.
void Modes::find_shapes(const GridSpec& spec, const Metric& metric, int axis, const Family& family) {
  const int count = spec.count(axis);
  const int cells = spec.cells[axis];
  const int first = family.given[0] ? 1 : 0;
  const int nodes = count - first - (family.given[1] ? 1 : 0);
  for (int at = 0; at < count; ++at) {
    const bool on_side = !spec.periodic(axis) && at % cells == 0;
    shares_[0].push_back((on_side ? 0.5 : 1) * metric.relative_volume(axis, at, kNode));
    shares_[1].push_back(metric.relative_volume(axis, at, kCell));
  }
  const auto root_share = [&](int at, Stagger stagger) { return std::sqrt(shares(stagger == kCell)[at]); };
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
  std::ranges::copy(found.values, slope.begin());
  for (auto& shapes : shapes_) shapes.resize(std::size_t{1} * count * count);
  for (std::size_t mode = 0; mode < slope.size(); ++mode) {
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
  for (std::size_t mode = 0; mode < mean.size(); ++mode) {
    const double* shape = shapes_[0].data() + mode * count;
    double sum = 0;
    for (int cell = 0; cell < spec.cells[axis]; ++cell) {
      const double value = metric.weight(Weights::volume, 0, axis, cell, kCell) * shape[cell] +
                           metric.weight(Weights::volume, 1, axis, cell, kCell) * shape[(cell + 1) % count];
      sum += metric.relative_volume(axis, cell, kCell) * value * value;
    }
    if (std::any_of(shape, shape + count, [](double value) { return value != 0; }))
      mean[mode] = std::sqrt(sum);
  }
}

}  // namespace fvfeec::profile
