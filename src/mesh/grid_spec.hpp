#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

namespace fvfeec {

using Index3 = std::array<int, 3>;
using Real3 = std::array<double, 3>;

inline constexpr std::string_view kAxisNames = "xyz";

/// Bit a is set where an unknown sits half a cell above its node along axis a.
using Stagger = unsigned;
constexpr Stagger kNode = 0;
constexpr Stagger kCell = 7;
constexpr Stagger edge(int axis) { return 1U << static_cast<unsigned>(axis); }
constexpr Stagger face(int axis) { return kCell ^ edge(axis); }
constexpr bool is_staggered(Stagger stagger, int axis) { return (stagger & edge(axis)) != 0; }

constexpr int side_number(int axis, int end) { return 2 * axis + end; }
inline constexpr std::array<std::string_view, 6> kSideNames{"x_low",  "x_high", "y_low",
                                                            "y_high", "z_low",  "z_high"};

/// A row of the table in sides/kinds.cpp. Kinds that are added there need no name here.
enum class BoundaryKind { periodic, outflow, fixed, wall, noslip, axis };

/// What a kind of side declares of itself. Ghosts and preconditioners take their mirrors from this.
struct SideTraits {
  bool impermeable = false;  ///< no gas crosses it: the flow is mirrored, and so is a change of the pressure
  bool conducting = false;   ///< it prescribes the tangential electric field, and so the flux through it
  bool sticky = false;       ///< the gas moves with it
  bool holds_gas = false;    ///< the state of its nodes is given
  bool open = false;         ///< it gives way to waves, which leave
  bool holds_field = false;  ///< the tangential field on it is given, in place of the electric field
  bool is_axis = false;      ///< it has no area: R = 0, r = 0 or a pole
};

/// One side of the box.
struct Boundary {
  BoundaryKind kind = BoundaryKind::periodic;
  Real3 velocity{};                     ///< of a no-slip wall; the normal component is zero
  std::optional<double> temperature{};  ///< of a wall; without one it is insulated
  bool temperature_varies = false;      ///< it has one, which Sources::sides gives
  bool holds_field = false;             ///< as an insulating wall does, where its kind would conduct

  SideTraits traits() const;
  bool is_wall() const { return traits().impermeable; }
};

/// x, y and z are then R, phi and z, or r, theta and phi. Vectors have physical components.
enum class Coordinates { cartesian, cylindrical, spherical };

inline constexpr std::array<std::string_view, 3> kCoordinatesNames{"cartesian", "cylindrical", "spherical"};

/// The box and its cells. An axis with one cell has no variation, and must be periodic.
struct GridSpec {
  Index3 cells{1, 1, 1};
  Real3 lower{0, 0, 0};
  Real3 upper{1, 1, 1};
  std::array<std::array<Boundary, 2>, 3> boundary{};  ///< [axis][0 low, 1 high]
  Coordinates coordinates = Coordinates::cartesian;
  /// Along a stretched axis: the cells + 1 places of its nodes, from `lower` to `upper`. Otherwise empty.
  std::array<std::vector<double>, 3> nodes{};

  bool is_stretched(int axis) const { return !nodes[axis].empty(); }
  bool is_curved() const { return coordinates != Coordinates::cartesian; }
  /// Whether its cells differ at all.
  bool is_mapped() const { return is_curved() || is_stretched(0) || is_stretched(1) || is_stretched(2); }
  bool is_angle(int axis) const { return is_curved() && axis > 0 && axis <= azimuth(); }
  /// The axis of phi, on a curved grid.
  int azimuth() const { return coordinates == Coordinates::spherical ? 2 : 1; }

  bool active(int axis) const { return cells[axis] > 1; }
  bool periodic(int axis) const { return boundary[axis][0].kind == BoundaryKind::periodic; }
  bool all_periodic() const { return periodic(0) && periodic(1) && periodic(2); }
  /// The mean step of the coordinate.
  double spacing(int axis) const { return (upper[axis] - lower[axis]) / cells[axis]; }
  double cell_count() const { return static_cast<double>(cells[0]) * cells[1] * cells[2]; }
  /// The mean one. An angle with one cell stands for the whole circle or sphere.
  double cell_volume() const;
  /// The length of the box along an axis: for an angle, at the middle radius.
  double extent(int axis) const {
    return (upper[axis] - lower[axis]) * (is_angle(axis) ? 0.5 * (lower[0] + upper[0]) : 1);
  }
  /// That of a typical cell.
  double length(int axis) const { return extent(axis) / cells[axis]; }

  /// How many unknowns of this stagger lie along the axis.
  int count(int axis, Stagger stagger = kNode) const {
    return cells[axis] + (periodic(axis) || is_staggered(stagger, axis) ? 0 : 1);
  }

  /// The position of the unknown with this global index, which may be a ghost's. What is staggered lies
  /// midway between two nodes.
  double coordinate(int axis, int index, Stagger stagger = kNode) const {
    if (is_stretched(axis) || is_angle(axis)) return mapped_coordinate(axis, index, stagger);
    return lower[axis] + (index + (is_staggered(stagger, axis) ? 0.5 : 0.0)) * spacing(axis);
  }
  double mapped_coordinate(int axis, int index, Stagger stagger) const;

  /// The number of axes up to the last one that varies: the kernels' template parameter.
  int dimension() const { return active(2) ? 3 : active(1) ? 2 : 1; }

  int active_axes() const { return int{active(0)} + int{active(1)} + int{active(2)}; }

  /// The shortest side of a typical cell.
  double smallest_spacing() const {
    double smallest = length(dimension() - 1);
    for (int axis = 0; axis < 3; ++axis) {
      if (active(axis) && length(axis) < smallest) smallest = length(axis);
    }
    return smallest;
  }

  bool has(BoundaryKind kind) const {
    bool found = false;
    for (const auto& ends : boundary) found = found || ends[0].kind == kind || ends[1].kind == kind;
    return found;
  }
  /// As in `any_side(&SideTraits::open)`.
  bool any_side(bool SideTraits::*trait) const {
    bool found = false;
    for (const auto& ends : boundary) found = found || ends[0].traits().*trait || ends[1].traits().*trait;
    return found;
  }
};

}  // namespace fvfeec
