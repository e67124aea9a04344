#pragma once

#include <optional>

#include "physics/gas.hpp"
#include "state/sources.hpp"
#include "state/state.hpp"

namespace fvfeec {

/// The body force and the heating, on the grid.
class Forcing {
 public:
  Forcing(const Grid& grid, Sources sources, double time);

  /// Samples again what depends on time. Collective.
  void move_to(double time);

  /// The momentum of `state` after `dt` of the body force, with a layer of ghosts; nothing if there is no
  /// force.
  std::optional<EdgeField> accelerate(const Conserved& state, double dt) const;
  /// With two layers of ghosts; null if there is no force.
  const EdgeField* acceleration() const { return acceleration_ ? &*acceleration_ : nullptr; }
  void add_heat(double dt, NodeField& energy) const;

  struct Rates {
    double buoyancy = 0;
    double heating = 0;
  };
  /// The inverses of the longest steps that buoyancy and heating allow. Neither shows in the speed of a gas
  /// at rest, whose step would otherwise grow without bound. `wave_rate` is that of an explicit scheme.
  /// Collective.
  Rates rates(const Gas& gas, const State& state, double wave_rate) const;

  bool depends_on_time() const;
  /// Keeps the present values of what depends on time, for `changes`.
  void mark();
  struct Change {
    double size = 0;    ///< the largest value now
    double change = 0;  ///< the largest difference from the marked one
  };
  /// Of the body force and of the heating. Zero for what does not depend on time. Collective.
  std::array<Change, 2> changes() const;

 private:
  void sample(double time, bool all);

  Sources sources_;
  double time_;
  std::optional<EdgeField> acceleration_;
  std::optional<NodeField> heating_;
  std::optional<EdgeField> marked_acceleration_;
  std::optional<NodeField> marked_heating_;
};

}  // namespace fvfeec
