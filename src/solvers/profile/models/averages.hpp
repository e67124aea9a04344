#pragma once

#include <functional>
#include <span>

#include "mesh/field.hpp"
#include "solvers/profile/line.hpp"

namespace fvfeec::profile {

/// A coefficient on each plane across one axis, by volume, and without the points on the other axes' sides.
struct Planes {
  Profile mean;
  Profile square;  ///< the mean of its square
  Profile least;   ///< of its positive values
  Profile most;

  Profile variance() const;
  Planes& operator*=(const Profile& factor);
};

/// For each axis.
using Averages = std::array<Planes, 3>;

/// One for each array. Collective.
std::vector<Averages> average(const Grid& grid, std::span<const Array* const> arrays);
Averages uniform_averages(const GridSpec& spec, double value);

/// What a side adds to the inertia of the outermost points of one component. Infinity holds a point.
struct SideDrag {
  double held = 0;  ///< the part of the points that are held
  double mean = 0;  ///< over the others
  /// For each axis within the side: that mean at each index, or infinity if all points there are held.
  std::array<std::vector<double>, 3> along;

  bool acts() const { return held > 0.5 || mean > 0; }
};

/// By `side_number` and component.
using SideDrags = std::array<std::array<SideDrag, 3>, 6>;

/// Calls `drag(side, component, Index3)` for the own points, which is not collective. This function is.
SideDrags survey_sides(const Grid& grid, std::span<const Stagger> staggers,
                       const std::function<double(const Side&, int, const Index3&)>& drag);

/// Whether a side across an axis drags, and has an area.
bool has_drag(const GridSpec& spec, const SideDrags& sides, int normal);
/// The axis across the profile whose sides' drag the inverse can take in, or -1.
int holding_axis(const Grid& grid, const SideDrags& sides, int axis);

}  // namespace fvfeec::profile
