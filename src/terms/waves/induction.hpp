#pragma once

#include <optional>

#include "sides/constraints.hpp"
#include "sides/stage_sides.hpp"
#include "state/field_product.hpp"
#include "state/stage.hpp"

// From a velocity to the field that goes with it, and that field's force and work, with the sides imposed.
namespace fvfeec {

/// E = -u x B, on at least `layers` of ghosts.
void find_electric_field(const Stage& stage, const FieldProduct& product, const EdgeField& u, int layers,
                         EdgeField& E);

/// B = start - dt curl E, with `layers` of ghosts. So div B stays at round-off whatever a solver's tolerance.
void induce(const Stage& stage, const EdgeField& E, int layers, FaceField& B);

/// That of B, on a layer of ghosts. The sides answer the velocity that they have followed, and p.
EdgeField find_current(const StageSides& sides, const FaceField& B, const NodeField& p);

/// Sets m to `pushed` after the force of the product's field.
void apply_lorentz_force(const Stage& stage, const FieldProduct& product, const EdgeField& J,
                         const EdgeField& pushed, EdgeField& m);
/// The same on the edges below the box too. `work` comes in as E, and leaves as what the gas
/// gains on each edge.
void apply_lorentz_force(const Stage& stage, const FieldProduct& product, const EdgeField& J,
                         const EdgeField& pushed, const EdgeField& u, EdgeField& work, EdgeField& m);

/// The velocity of the momentum `pushed` after that force and the pressure's, on the own edges.
EdgeField find_free_velocity(const Stage& stage, const FieldProduct& product, const EdgeField& J,
                             const EdgeField& pushed, const NodeField& p, const NodeField& inertia);

/// Enters in the budget of `out` what that work and the field's gain draw from the sides and the body force.
void count_work(const Stage& stage, const EdgeField& pushed, const EdgeField& u, const EdgeField& E,
                const EdgeField& J, const FaceField& B, Conserved& out);

/// Sets the energy of `out`, whose m and B are known, to that of the start with `work` and the field's own
/// gain. `B` is the field whose force acted.
void add_work(const Stage& stage, const Constraints& constraints, const FaceField& B, EdgeField& work,
              Conserved& out);

/// Counts the paper's iterations S_b of the velocity solve, or with S_b(epsilon), watches B settle.
class PicardLoop {
 public:
  PicardLoop(const Method& method, const FaceField& guess);

  /// Whether the iteration that gave B is the last. Collective.
  bool ends_with(const FaceField& B);

 private:
  const Method& method_;
  std::optional<FaceField> previous_;
  int repeats_ = 0;
};

}  // namespace fvfeec
