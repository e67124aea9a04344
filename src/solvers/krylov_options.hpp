#pragma once

#include <petscksp.h>

#include <optional>
#include <string>

#include "solvers/choice.hpp"

namespace fvfeec {

/// What the user asked of one solver, through PETSc's options under its prefix.
struct KrylovOptions {
  bool any_given = false;
  double rtol = 0;
  bool rtol_given = false;
  std::optional<double> atol;
  std::string pc_type;                    ///< if it is one of PETSc's, and otherwise empty
  std::optional<Preconditioning> wanted;  ///< if one of ours was named
  bool needs_matrix = false;
  /// KSPCG runs with our preconditioners, and nothing attached that would read its vectors.
  bool plain = false;
};

/// Sets our defaults on a new KSP, and then the user's options over them. All are read now, so that those
/// left over can be refused before the first step.
KrylovOptions configure(KSP ksp, const std::string& system, double rtol);

}  // namespace fvfeec
