#pragma once

#include <vector>

#include "state/survey.hpp"

namespace fvfeec {

/// Looks for the flows that open sides get wrong. Everything is collective.
class OpenSideWatch {
 public:
  struct Faults {
    /// Where the field is stiff, a side holds the field outside it. That is right only if the field is level
    /// there, and is not carried in across itself.
    bool strained = false;
    bool reflects = false;  ///< a disturbance has come to a side along stiff field lines
    bool draws_in = false;  ///< subsonic gas has entered for as long as it takes to cross the box
  };

  /// `u` is the velocity that the run starts with.
  explicit OpenSideWatch(const EdgeField& u);

  /// After a step of `dt`.
  Faults look(const GasLaw& law, const State& state, const EdgeField& u, const Survey& seen, double dt);

 private:
  struct Node {
    Real3 first_velocity;
    double entered = 0;  ///< the length of the subsonic gas that has
  };

  std::vector<Node> nodes_;
};

}  // namespace fvfeec
