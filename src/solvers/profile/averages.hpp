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
  /// At each index along the side, on a grid with two axes.
  std::vector<double> along;

  bool acts() const { return held > 0.5 || mean > 0; }
};

/// By `side_number` and component.
using SideDrags = std::array<std::array<SideDrag, 3>, 6>;

/// Calls `drag(side, component, Index3)` for the own points, which is not collective. This function is.
SideDrags survey_sides(const Grid& grid, std::span<const Stagger> staggers,
                       const std::function<double(const Side&, int, const Index3&)>& drag);

}  // namespace fvfeec::profile
