#pragma once

#include "terms/convection/transport.hpp"

namespace fvfeec {

/// The MUSCL-Hancock predictor: what the slopes and the flow make of a state after half a step. It leaves out
/// the forces, as the paper's does. All ghosts are filled.
struct Prediction {
  NodeField rho;
  EdgeField u;
  NodeField p;

  Prediction(const Carried& carried, const NodeField& pressure, double dt);
};

/// The same for any quantity at the nodes that moves with the flow; own points only.
NodeField advect_half_step(const Carried& carried, const NodeField& f, double dt);

}  // namespace fvfeec
