#pragma once

#include <optional>

#include "state/stage.hpp"

namespace fvfeec {

/// What an applied electric field e does in one stage. The whole tangential E vanishes on a conducting wall,
/// so e drives the current e / eta there, and leaves B alone.
class AppliedCurrent {
 public:
  /// e has two layers of ghosts.
  AppliedCurrent(const Stage& stage, const EdgeField& e);

  /// On the ghosts that `find_electric_field` gives with one layer.
  void subtract_from(EdgeField& E) const;
  /// Adds the force of the walls' current, on a layer of ghosts.
  void add_wall_force(EdgeField& m) const;
  /// The stage's e . J on the edges of `grid.box(1, 0)`, less the work of that force. Of the current on a
  /// wall alone, if J is null.
  EdgeField work(const EdgeField& u, const EdgeField* J) const;

 private:
  struct Walls {
    EdgeField heat;
    EdgeField force;
  };

  double dt_;
  EdgeField e_;  ///< zero on conducting sides
  std::optional<Walls> walls_;
};

}  // namespace fvfeec
