#pragma once

#include <cstdint>

namespace fvfeec {

/// The numbers that an exact restart needs besides the State.
struct Clock {
  double time = 0;
  std::int64_t step = 0;
  double dt = 0;          ///< of the last step
  double dt_allowed = 0;  ///< the same before it was cut to land on a time; the next grows from this
  double floor_mass = 0;  ///< added by floors since the start
  double floor_energy = 0;
};

/// What the last step took, failed attempts included.
struct StepReport {
  double courant = 0;  ///< dt over the explicit MHD limit
  int alfven_iterations = 0;
  int acoustic_iterations = 0;
  int resistive_iterations = 0;
  int retries = 0;
};

}  // namespace fvfeec
