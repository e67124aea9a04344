#pragma once

#include "sides/boundary_rows.hpp"
#include "terms/waves/acoustic.hpp"

namespace fvfeec {

/// The linear systems of the implicit terms: what lasts from one stage to the next.
struct LinearSystems {
  LinearSystems(const Grid& grid, const Constraints& given, double rtol, const SpdSolver::Log& log)
      : constraints(given),
        edge_rows(BoundaryRows::for_edges(grid, given)),
        face_rows(BoundaryRows::for_faces(grid)),
        velocity(grid, "alfven", 3, rtol, log),
        acoustic(grid, given, rtol, log),
        resistive(grid, "resistive", 3, 0.1 * rtol, log),
        inner_resistive(grid, "inner_resistive", 3, 0.1 * rtol, {}, SpdSolver::Memory::own),
        conduction(grid, "conduction", 1, 0.1 * rtol, log),
        scalar(grid, "scalar", 1, 0.1 * rtol, log) {}

  const Constraints& constraints;
  BoundaryRows edge_rows;
  BoundaryRows face_rows;
  CountedSolver velocity;
  Acoustic acoustic;
  CountedSolver resistive;
  CountedSolver inner_resistive;  ///< within the velocity's operator
  CountedSolver conduction;
  CountedSolver scalar;
};

}  // namespace fvfeec
