#pragma once

#include <optional>

#include "sides/stage_sides.hpp"
#include "terms/waves/gas_terms.hpp"

namespace fvfeec {

/// The pressure that the velocity solve of a coupled stage works with, and how that answers a velocity.
///
/// Gas that is far stiffer than the field and the viscosity answers with only a share of its modulus, and so
/// does the gas on a side that yields or holds it. The acoustic solve supplies the rest from round to round,
/// so the share does not change what the rounds converge to.
class GasResponse {
 public:
  /// Starts from the pressure of the stage's first guess.
  GasResponse(const Stage& stage, StageSides& sides, const GasTerms& terms);

  /// The largest eigenvalue of the field's and the gas's terms over the density.
  double stiffness() const { return stiffness_; }
  bool responds() const { return cap_ > 0; }
  bool is_capped() const { return is_capped_; }

  const NodeField& p() const { return p_ ? *p_ : stage_.old.p; }
  /// Each has a layer of ghosts. The modulus lasts from `linearise` to `answer`, and is null if the gas does
  /// not respond.
  const NodeField* modulus() const { return modulus_ ? &*modulus_ : nullptr; }
  const NodeField& share() const { return share_; }

  /// Moves p towards the pressure that goes with the velocity u. The momentum m and the energy are those from
  /// before the pressure acts. Spoils the energy on the sides.
  void follow(const EdgeField& u, const EdgeField& m, NodeField& energy, const FaceField& B);
  /// The same for a solve, which also needs the modulus.
  void linearise(const EdgeField& u, const EdgeField& m, NodeField& energy, const FaceField& B);
  /// The energy beyond that of p which the gas would have, with the arguments of `follow`.
  NodeField surplus(const EdgeField& u, const EdgeField& m, const NodeField& energy, const FaceField& B);
  /// Adds the linear answer to a change of the velocity.
  void answer(const FieldProduct& product, const EdgeField& before, const EdgeField& after);

  /// Takes what the share left out from the acoustic solve's pressure, which has turned the velocity
  /// `before` into `after`.
  void accept(const NodeField& solved, const EdgeField& before, const EdgeField& after);

 private:
  void find_share(const NodeField& p);
  /// On the own nodes.
  NodeField find_next(const EdgeField& u, const EdgeField& m, NodeField& energy, const FaceField& B);
  EdgeField find_enthalpy(const EdgeField& u, NodeField& energy);

  const Stage& stage_;
  StageSides& sides_;
  const GasTerms& terms_;
  double cap_;  ///< of the modulus
  bool is_capped_;
  double stiffness_;
  NodeField share_;
  std::optional<NodeField> modulus_;
  std::optional<NodeField> p_;
};

}  // namespace fvfeec
