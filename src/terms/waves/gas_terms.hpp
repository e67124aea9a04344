#pragma once

#include "mesh/field.hpp"

namespace fvfeec {

class StiffHeat;

/// What else a coupled stage solves for, as far as the gas's pressure must know of it. Null is none.
struct GasTerms {
  const NodeField* inertia = nullptr;  ///< the density with the stage's drag
  StiffHeat* exchange = nullptr;
  const NodeField* viscosity = nullptr;
};

}  // namespace fvfeec
