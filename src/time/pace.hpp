#pragma once

#include "state/side_values.hpp"
#include "state/survey.hpp"
#include "terms/sources/forcing.hpp"
#include "time/clock.hpp"

// A gas near rest has no speed to limit its step by. These find from one step how long the next may be.
namespace fvfeec {

/// A step that has been taken.
struct Taken {
  const State& before;
  const State& after;
  const Survey& seen_before;
  const Survey& seen_after;
  double dt;
  double allowed;  ///< dt before it was cut to land on a time
};

/// Sets `dt_growth`, so that a flow that grows exponentially is followed. A wave is not, nor is round-off or
/// what the leftover may hide.
void follow_growth(const Taken& step, double leftover, Pace& pace);

/// Sets `dt_change` by the change of density, pressure and field that the flow does not account for.
/// Collective.
void follow_change(const Taken& step, Pace& pace);

/// Shortens `dt_change` to follow an inertial wave, in a frame where none has more than this frequency.
/// The velocity after the step is u. Collective.
void follow_turning(const Taken& step, const EdgeField& u, double frequency, Pace& pace);

/// Shortens a step from `time` until the sources change little within it, though not below `shortest`. The
/// forcing comes in at `time`. Collective.
double follow_sources(Forcing& forcing, const GridSpec& spec, const Survey& seen, double time, double dt,
                      double shortest, Pace& pace);
/// The same for what the sides are given.
double follow_sides(const SideValues& given, const Survey& seen, double time, double dt, double shortest,
                    Pace& pace);

/// Lets `dt_retry` grow back.
void recover(double allowed, Pace& pace);

}  // namespace fvfeec
