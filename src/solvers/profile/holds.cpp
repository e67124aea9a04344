#include "solvers/profile/holds.hpp"

#include <algorithm>

#include "solvers/profile/dense.hpp"

namespace fvfeec::profile {
namespace {

/// Columns of an inverse that are found at once.
constexpr int kColumns = 4;

}  // namespace

Holds::Holds(const Block& block, const Bands& bands, const Modes& modes)
    : modes_(modes), columns_(kColumns * bands.rows().size()) {
  for (const Hold& hold : block.holds) {
    const int row = bands.row_of(hold.unknown, hold.place);
    if (row < 0) continue;
    const Stagger stagger = block.form.unknowns()[hold.unknown].stagger;
    const std::pair layer{is_staggered(stagger, block.held_axis), hold.across};
    const int number = static_cast<int>(std::ranges::find(layers_, layer) - layers_.begin());
    if (number == std::ssize(layers_)) layers_.push_back(layer);
    const double share =
        modes.share(layer.first, hold.across) * block.form.line().shares(stagger)[hold.place];
    points_.push_back({row, number, 1 / (hold.drag * share)});
  }
  std::ranges::stable_sort(points_, {}, &Point::row);
}

Holds::Shapes Holds::shapes(std::span<const int> modes) const {
  Shapes found(layers_.size());
  for (std::size_t n = 0; n < layers_.size(); ++n) {
    for (std::size_t lane = 0; lane < modes.size(); ++lane)
      found[n][lane] = modes_.shape(layers_[n].first, layers_[n].second, modes[lane]);
  }
  return found;
}

void Holds::add_response(const Bands& bands, const Pack* factors, const Shapes& shapes,
                         double* matrix) const {
  const std::size_t count = points_.size();
  for (std::size_t first = 0, end = 0; first < count; first = end) {
    // By symmetry, only the rows from the first one on are needed.
    const int top = points_[first].row;
    std::fill(columns_.begin() + kColumns * top, columns_.end(), Pack{});
    std::array<int, kColumns> rows{};
    for (int column = 0; column < kColumns && end < count; ++column) {
      rows[column] = points_[end].row;
      columns_[kColumns * rows[column] + column] = splat(1);
      while (end < count && points_[end].row == rows[column]) ++end;
    }
    bands.solve<kColumns>(factors, columns_.data(), top);
    for (std::size_t n = first, column = 0; n < end; ++n) {
      if (points_[n].row != rows[column]) ++column;
      const Pack own = shapes[points_[n].layer];
      for (std::size_t m = n; m < count; ++m)
        matrix[m + n * count] +=
            sum_of_lanes(own * shapes[points_[m].layer] * columns_[kColumns * points_[m].row + column]);
    }
  }
}

bool Holds::factor(double* matrix) const {
  constexpr double kRoundOff = 1e-13;
  for (std::size_t n = 0; n < points_.size(); ++n) {
    double& diagonal = matrix[n * (points_.size() + 1)];
    diagonal += kRoundOff * diagonal + points_[n].give;
  }
  return factor_positive(count(), matrix);
}

void Holds::add_slip(const Shapes& shapes, int width, const Pack* values, double* slip) const {
  for (int part = 0; part < width; ++part) {
    for (const Point& point : points_)
      *slip++ += sum_of_lanes(shapes[point.layer] * values[width * point.row + part]);
  }
}

void Holds::take_forces(const Shapes& shapes, int width, const double* forces, Pack* values) const {
  for (int part = 0; part < width; ++part) {
    for (const Point& point : points_) values[width * point.row + part] -= *forces++ * shapes[point.layer];
  }
}

}  // namespace fvfeec::profile
