#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "mesh/grid_spec.hpp"

namespace fvfeec {

// The metric is a product of tables along single axes. With the measure V_a of a point along axis a, and
//
//     D_a f = (f above - f below) / V_a,     kappa_a = area_a / lever_a,
//
// the operators are grad_a = kappa_a D_a, div = sum of D_a kappa_a, and
// curl_a = (D_b / kappa_c - D_c / kappa_b) / kappa_a. See docs/geometry.md.

/// What a point has along one axis. The inverse of zero is zero.
enum class Scale {
  volume,          ///< V: the integral of 1, R, r^2 or sin(theta) over the point's interval
  inverse_volume,  ///< zero along an axis with one cell
  width,           ///< the step of the coordinate
  inverse_width,   ///< likewise zero
  area,            ///< that integrand: on a node its value, and between two its mean
  inverse_area,
  mean_area,  ///< V over the width
  lever_y,    ///< this axis's factor in the length of a unit step along y: the radius, or 1
  lever_z,
  inverse_lever_y,
  inverse_lever_z,
  arm_y,  ///< the lever of a flux of momentum between two nodes, which vanishes beside an axis
  arm_z,
};

/// How a mean weighs the two values beside a point. On a uniform grid all but the last are halves.
enum class Weights {
  volume,  ///< for densities. It conserves their integral, and is its own transpose
  linear,  ///< for fluxes: D of this mean is the first mean of D. It is zero on an axis
  plain,
  turning_y,  ///< as `volume`, but with the levers along y if nothing varies along y, which leaves out an
              ///< axis
  turning_z,
  axis,  ///< the part of `volume` that falls on an axis
};

/// The members of a family of Scale or Weights that belong to the component along y or z.
template <class Kind>
constexpr Kind for_component(Kind of_y, int component) {
  return static_cast<Kind>(static_cast<int>(of_y) + component - 1);
}

constexpr Weights turning(int component) {
  return component == 0 ? Weights::volume : for_component(Weights::turning_y, component);
}

/// The tables of a whole grid. Beyond a side they are mirrored, as the fields are.
class Metric {
 public:
  static constexpr int kScales = static_cast<int>(Scale::arm_z) + 1;
  static constexpr int kColumns = kScales + 4 * (static_cast<int>(Weights::axis) + 1);
  /// Ghosts at each end, and room for a pack.
  static constexpr int kMargin = 16;

  static constexpr int column(Scale scale) { return static_cast<int>(scale); }
  /// `end` is 0 for the value below, and 1 for that above. The transpose is that in the volume's inner
  /// product.
  static constexpr int column(Weights weights, int end, bool transposed = false) {
    return kScales + 4 * static_cast<int>(weights) + (transposed ? 2 : 0) + end;
  }

  /// Whether all cells along an axis have the same entries.
  static bool is_plain(const GridSpec& spec, int axis) {
    return !spec.is_stretched(axis) && (axis >= static_cast<int>(spec.coordinates) || !spec.active(axis));
  }

  /// Indices count from the global index `start`.
  explicit Metric(const GridSpec& spec, const Index3& start = {});

  /// The columns of a node, then those of the point above it, and so on.
  const double* row(int axis, int index, Stagger stagger = kNode) const {
    return rows_[axis].data() + origin_[axis] + step_[axis] * index +
           (is_staggered(stagger, axis) ? kColumns : 0);
  }
  /// The same along x for kernels: entry n of `row(0, index)` is at `index + n * pitch()`.
  const double* columns() const { return columns_.data() + first_column_; }
  std::ptrdiff_t pitch() const { return pitch_; }

  double scale(Scale scale, int axis, int index, Stagger stagger = kNode) const {
    return row(axis, index, stagger)[column(scale)];
  }
  /// In a mean that gives a value at this point.
  double weight(Weights weights, int end, int axis, int index, Stagger stagger,
                bool transposed = false) const {
    return row(axis, index, stagger)[column(weights, end, transposed)];
  }

  /// The whole lever, inverse lever or arm of a component, by its member for y.
  double lever(int component, const Index3& at, Stagger stagger, Scale of_y = Scale::lever_y) const {
    double product = 1;
    for (int axis = 0; axis < component; ++axis)
      product *= scale(for_component(of_y, component), axis, at[axis], stagger);
    return product;
  }
  double kappa(int axis, const Index3& at, Stagger stagger) const {
    return scale(Scale::area, axis, at[axis], stagger) * lever(axis, at, stagger, Scale::inverse_lever_y);
  }
  double inverse_kappa(int axis, const Index3& at, Stagger stagger) const {
    return scale(Scale::inverse_area, axis, at[axis], stagger) * lever(axis, at, stagger);
  }
  /// Of the interval around a point. Zero along an axis with one cell.
  double inverse_length(int axis, const Index3& at, Stagger stagger = kNode) const {
    return scale(Scale::inverse_width, axis, at[axis], stagger) *
           lever(axis, at, stagger, Scale::inverse_lever_y);
  }
  /// Over that of the mean cell. A point on a side counts its mirror image too.
  double relative_volume(int axis, int index, Stagger stagger) const {
    return scale(Scale::volume, axis, index, stagger) / mean_volume_[axis];
  }

  /// A bound on the eigenvalues of -div grad along an axis: 4 / spacing^2 on a uniform one.
  double largest_wave_number_squared(int axis) const { return wave_numbers_[axis]; }

 private:
  std::array<std::vector<double>, 3> rows_;
  std::array<std::ptrdiff_t, 3> origin_{};
  std::array<std::ptrdiff_t, 3> step_{};  ///< zero if all cells along the axis are alike
  std::vector<double> columns_;
  std::ptrdiff_t first_column_ = 0;
  std::ptrdiff_t pitch_ = 0;
  Real3 mean_volume_{};
  Real3 wave_numbers_{};
};

}  // namespace fvfeec
