#pragma once

#include "state/stage.hpp"

// The leftover of a stage is how far the velocity that moved the field is from the one that the final forces
// give, relative to the velocity.
namespace fvfeec {

/// The velocity that the pressures would give the gas in `dt` if they did not balance. Round-off in a
/// velocity is in proportion to this.
double unbalanced_speed(const GridSpec& spec, const Survey& seen, double dt);

/// The speed that the leftover is relative to, in gas whose root mean square speed is `speed`. It has a
/// floor, so that round-off in a resting gas does not count.
double reference_speed(const Stage& stage, double speed);

struct Leftover {
  double value;
  double speed;  ///< its reference
};

/// Collective.
Leftover measure_leftover(const Stage& stage, const EdgeField& solved, const EdgeField& forced);

}  // namespace fvfeec
