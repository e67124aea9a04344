#include "options/geometry/geometry_checks.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "options/geometry/angles.hpp"
#include "sides/kinds.hpp"

namespace fvfeec {
namespace {

class GeometryChecker {
 public:
  GeometryChecker(const GivenOptions& given, const Config& config)
      : given_(given), config_(config), grid_(config.grid) {}

  void ranges() const {
    if (!grid_.is_curved()) return;
    if (grid_.lower[0] < 0)
      option("domain").refuse(
          fmt::format("x is the radius, which cannot be negative, but x0 = {}", grid_.lower[0]));
    if (is_spherical() && (grid_.lower[1] < 0 || grid_.upper[1] > std::numbers::pi)) {
      option("domain").refuse(fmt::format("y is theta, which must lie from 0 to pi, but runs from {} to {}",
                                          grid_.lower[1], grid_.upper[1]));
    }
    const int phi = grid_.azimuth();
    if (grid_.upper[phi] > grid_.lower[phi] + whole_angle(grid_, phi)) {
      option("domain").refuse(fmt::format("{} is phi, which can span at most 2 pi, but runs from {} to {}",
                                          kAxisNames[phi], grid_.lower[phi], grid_.upper[phi]));
    }
    if (!grid_.active(0)) option("grid").refuse("x is the radius, which needs more than one cell");
  }

  void sides() const {
    for (int axis = 0; axis < 3; ++axis) {
      for (int end = 0; end < 2; ++end) {
        const bool is_axis = grid_.boundary[axis][end].traits().is_axis;
        if (is_axis && !has_no_area(axis, end)) refuse_false_axis(axis, end);
        if (has_no_area(axis, end)) require_symmetry(axis);
      }
    }
    for (int axis = 0; axis < 3; ++axis) {
      if (grid_.periodic(axis) && grid_.active(axis) && may_end_on_axis(axis)) {
        bc(axis).refuse(fmt::format("{} is {}, which cannot be periodic; give its sides, as in -bc_{} {}",
                                    kAxisNames[axis], axis == 0 ? "the radius" : "theta", kAxisNames[axis],
                                    fitting_kinds(axis)));
      }
      for (int end = 0; end < 2; ++end) {
        if (!has_no_area(axis, end) || grid_.boundary[axis][end].traits().is_axis) continue;
        bc(axis).refuse(
            fmt::format("{} lies at {}, and has no area; write -bc_{} {}, or move it with -domain",
                        kSideNames[side_number(axis, end)], axis == 0 ? "radius 0" : "a pole",
                        kAxisNames[axis], fitting_kinds(axis)));
      }
    }
  }

  void thin_cells() const {
    for (int axis = 0; axis < 3; ++axis) {
      const std::vector<double>& nodes = grid_.nodes[axis];
      for (std::size_t n = 1; n < nodes.size(); ++n) {
        const double width = nodes[n] - nodes[n - 1];
        if (width >= std::max({1e-100, 1e-12 * std::abs(nodes[n]), 1e-12 * std::abs(nodes[n - 1])})) continue;
        option(fmt::format("stretch_{}", kAxisNames[axis]))
            .refuse(fmt::format(
                "double precision cannot resolve the cell of width {:g} at {} = {:g}; stretch less", width,
                kAxisNames[axis], nodes[n - 1]));
      }
    }
  }

  void scheme() const {
    if (config_.scheme.integrator != Integrator::theta) return;
    if (grid_.is_curved())
      option("coordinates").refuse(fmt::format("{} is for -scheme imex only", coordinates_name()));
    for (int axis = 0; axis < 3; ++axis) {
      if (grid_.is_stretched(axis))
        config_.problem.stretching[axis].option().refuse("is for -scheme imex only");
    }
  }

  void rotation() const {
    const Real3& omega = config_.problem.rotation;
    if (!grid_.is_curved() || (omega[0] == 0 && omega[1] == 0)) return;
    if (!grid_.periodic(grid_.azimuth()) || closes_circle(grid_)) return;
    option("rotation")
        .refuse(fmt::format(
            "has Cartesian components, and OX and OY must be 0, since they vary with phi, which {}",
            grid_.active(grid_.azimuth()) ? "repeats after less than 2 pi" : "has one cell"));
  }

 private:
  bool is_spherical() const { return grid_.coordinates == Coordinates::spherical; }
  std::string_view coordinates_name() const { return kCoordinatesNames[static_cast<int>(grid_.coordinates)]; }
  bool may_end_on_axis(int axis) const { return grid_.is_curved() && axis < grid_.azimuth(); }
  bool has_no_area(int axis, int end) const {
    if (!may_end_on_axis(axis) || !grid_.active(axis)) return false;
    return end == 0 ? grid_.lower[axis] == 0 : axis == 1 && grid_.upper[axis] == std::numbers::pi;
  }

  /// The given ones, with an axis wherever there is one and nowhere else.
  std::string fitting_kinds(int axis) const {
    const auto kind = [&](int end) -> std::string {
      const Boundary& side = grid_.boundary[axis][end];
      if (has_no_area(axis, end)) return "axis";
      return grid_.periodic(axis) || side.traits().is_axis ? "wall"
                                                           : side_kinds()[static_cast<int>(side.kind)].name;
    };
    return kind(0) + "," + kind(1);
  }

  [[noreturn]] void refuse_false_axis(int axis, int end) const {
    const char name = kAxisNames[axis];
    if (!grid_.is_curved()) bc(axis).refuse("an axis needs -coordinates cylindrical or spherical");
    if (!may_end_on_axis(axis)) {
      bc(axis).refuse(fmt::format("on a {} grid only {} can end on an axis", coordinates_name(),
                                  is_spherical() ? "x, the radius, and y, theta," : "x, the radius,"));
    }
    if (!grid_.active(axis))
      bc(axis).refuse("theta has one cell, which stands for the whole sphere and has no sides");
    const bool is_both = grid_.boundary[axis][0].kind == grid_.boundary[axis][1].kind;
    bc(axis).refuse(fmt::format(
        "an axis lies where {}, but {} is at {} = {}{}",
        axis == 0 ? "the radius is zero" : "theta is 0 or pi", kSideNames[side_number(axis, end)], name,
        end == 0 ? grid_.lower[axis] : grid_.upper[axis],
        is_both && has_no_area(axis, 1 - end)
            ? fmt::format("; one kind stands for both sides, so write -bc_{} {}", name, fitting_kinds(axis))
            : ""));
  }

  void require_symmetry(int axis) const {
    for (int around = axis + 1; around <= grid_.azimuth(); ++around) {
      if (!grid_.active(around)) continue;
      const std::string_view place = axis == 1        ? "a pole"
                                     : is_spherical() ? "the centre, r = 0"
                                                      : "the axis, R = 0";
      option("grid").refuse(
          fmt::format("the box includes {}, which works only where nothing varies around it, but {} has {} "
                      "cells; give it one, or leave that place out of -domain",
                      place, around == grid_.azimuth() ? "phi" : "theta", grid_.cells[around]));
    }
  }

  /// One that was not given is blamed where the coordinates were chosen.
  GivenOption option(const std::string& name) const {
    return given_.contains(name) ? given_.at(name) : given_.at("coordinates");
  }
  GivenOption bc(int axis) const { return option(fmt::format("bc_{}", kAxisNames[axis])); }

  const GivenOptions& given_;
  const Config& config_;
  const GridSpec& grid_;
};

}  // namespace

void check_geometry(const GivenOptions& given, const Config& config) {
  const GeometryChecker check(given, config);
  check.ranges();
  check.sides();
  check.thin_cells();
  check.scheme();
  check.rotation();
}

}  // namespace fvfeec
