#pragma once

#include <string>

#include "formula/formula.hpp"
#include "mesh/describe_position.hpp"
#include "mesh/field.hpp"

namespace fvfeec {

/// Evaluates a formula at the points of a grid. A point on a jump, up to the round-off of its coordinates,
/// takes the mean of the sides; every other point takes exactly the formula's value.
class Sampler {
 public:
  Sampler(Formula formula, const GridSpec& spec, double time = 0);

  /// The point with a global index. Along an axis with one cell, all staggers are at its low end,
  /// or for theta on the equator.
  Place place(const Index3& index, Stagger stagger) const;
  /// The point with a local index.
  Place place(const Grid& grid, const Index3& at, Stagger stagger) const {
    return place({at[0] + grid.start(0), at[1] + grid.start(1), at[2] + grid.start(2)}, stagger);
  }
  double operator()(const Place& place) const;

  /// The formula's values in all directions from a point, `steps` nudges away. The directions are the same
  /// for every formula, and have the symmetries of a cube.
  using Around = std::array<double, 48>;
  Around around(const Place& place, double steps = 1) const;
  /// Whether a comparison or rounding comes out differently at or beside the two points.
  bool changes_branch(const Place& from, const Place& to) const;

  /// Fills a box of local indices. Throws an InputError that says where, if a value is not finite.
  /// Collective.
  void fill(Array& values, const Box& box) const;
  void fill(Array& values) const { fill(values, values.owned()); }

 private:
  /// At `place`, moved by `steps` nudges along each axis: downwards where `corner` has the axis's bit.
  Formula::Value beside(Place place, unsigned corner, const Real3& steps) const;
  bool is_on_branch_point(const Place& place, std::uint64_t centre) const;
  bool on_side(const Place& place) const;
  double mean_around(const Place& place, double steps) const;

  Formula formula_;
  GridSpec spec_;
  double time_;
  bool may_jump_;
  bool uses_random_;
  Real3 nudge_{};  ///< zero along an axis that does not matter
};

/// The least and the largest of an array's own values, on all ranks.
struct Extremes {
  double least;
  double most;

  explicit Extremes(const Array& values);
  double magnitude() const { return std::max(-least, most); }
};

}  // namespace fvfeec
