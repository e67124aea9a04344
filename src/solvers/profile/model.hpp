#pragma once

#include "solvers/profile/form.hpp"
#include "solvers/profile/modes.hpp"

namespace fvfeec::profile {

/// Inertia that one point has beyond the form's, on a side across the profile. Infinity holds the point.
struct Hold {
  int unknown;
  int across;  ///< its global index along `Block::held_axis`
  int place;   ///< and along the profile axis
  double drag;
};

/// Components that are solved for together.
struct Block {
  /// The waves must have a real matrix if points are held.
  Block(const Line& line, int axis_of_holds) : form(line, axis_of_holds >= 0), held_axis(axis_of_holds) {}

  Form form;
  int held_axis;                     ///< across which `holds` lie, or -1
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
  /// For each slot, or none. With F the blocks' inverse, F + F defect F is then applied.
  std::vector<double> defect{};
  std::vector<Slot> apart{};  ///< points that are solved for by themselves, with their inverse diagonal
};

/// What can be said of an inverse before it is made.
struct Prospect {
  double condition = 1;         ///< that it leaves
  double density_contrast = 1;  ///< across the profile, which multiplies that unless it is applied twice
  double work = 1;              ///< of a wave's solve, over that of one scalar between sides
  int held_axis = -1;           ///< whose sides need a correction, if any
};

/// An operator as the profile inverse sees it. All ranks have the same but for the slots.
class Model {
 public:
  Model() = default;
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;
  virtual ~Model() = default;

  virtual Prospect prospect(int axis) const = 0;
  virtual Averaged along(const Line& line, bool twice) const = 0;
  /// A few numbers that say all about it, if its coefficients are uniform. Otherwise none.
  virtual std::vector<double> signature() const { return {}; }
};

}  // namespace fvfeec::profile
