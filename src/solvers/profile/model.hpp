#pragma once

#include "solvers/profile/form.hpp"
#include "solvers/profile/modes.hpp"

namespace fvfeec::profile {

/// Inertia that one point has beyond the form's, on a side across the profile. Infinity holds the point.
struct Hold {
  int unknown;
  int across;  ///< its global index along the axis with real modes
  int place;   ///< and along the profile axis
  double drag;
};

/// Components that are solved for together.
struct Block {
  Form form;
  std::array<Family, 3> families{};  ///< by axis
  std::vector<Hold> holds{};
};

/// An entry of a packed vector, and a number for it.
struct Slot {
  std::ptrdiff_t index;
  double factor;
};

/// An operator with its coefficients averaged across one axis.
struct Averaged {
  std::vector<Block> blocks;
  std::vector<Slot> units{};  ///< the operator's unknown is the blocks' times this
  std::vector<Slot> apart{};  ///< points that nothing couples to others, with their inverse diagonal
};

/// What can be said of an inverse before it is made.
struct Prospect {
  double condition = 1;  ///< that it leaves
  double work = 1;       ///< of a wave's solve, over that of one scalar between sides
  bool holds = false;    ///< sides across the profile need a correction
};

/// An operator as the profile inverse sees it. All ranks have the same but for the slots.
class Model {
 public:
  Model() = default;
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;
  virtual ~Model() = default;

  virtual Prospect prospect(int axis) const = 0;
  virtual Averaged along(const Line& line) const = 0;
  /// A few numbers that say all about it, if its coefficients are uniform. Otherwise none.
  virtual std::vector<double> signature() const { return {}; }
};

/// The one axis with sides across this one, if the grid is such that its points can be held.
inline int holding_axis(const GridSpec& spec, int axis) {
  // The correction has a dense matrix, with a row for each point.
  constexpr int kLongest = 1024;
  const int other = spec.active((axis + 1) % 3) ? (axis + 1) % 3 : (axis + 2) % 3;
  return spec.active_axes() == 2 && !spec.periodic(other) && spec.cells[axis] <= kLongest ? other : -1;
}

}  // namespace fvfeec::profile
