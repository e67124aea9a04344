#pragma once

#include <vector>

#include "sides/open/outside.hpp"

namespace fvfeec {

/// An open side during one implicit stage. The half cells on it exchange gas with the outside at a speed of
/// their own, and the field on it differs from the field inside, both as in waves that only leave.
class OpenStage : public SideStage {
 public:
  OpenStage(const Stage& stage, const Side& side);

  void follow(const FieldProduct& product, const EdgeField& u) override;
  void add_current(const FaceField& B, const NodeField& p, EdgeField& J) const override;
  void add_current_change(const NodeField& before, const NodeField& after, EdgeField& J) const override;
  void linearise(const NodeField& p, const EdgeField& u) override;
  void add_energy(const NodeField& p, const EdgeField& u, NodeField& energy) const override;
  void add_mass(const NodeField& rho, const NodeField& p, const EdgeField& u, NodeField& gain) const override;
  void for_each_yield(const std::function<void(const Index3&, double)>& use) const override;
  void add_strain(const FieldProduct& product, const EdgeField& v, NodeField& strain) override;
  void add_resistance(double dt, const NodeField* tension, EdgeField& J) const override;

 private:
  /// The part of its volume that the gas of a node gains through the side, beyond what mirrored ghosts give.
  double expansion(const NodeField& p, const EdgeField& u, const Index3& at) const;
  /// Adds the current of `change(n, place, node)`, by which tangential component n changes on the nodes.
  template <class Change>
  void add_sheets(const Change& change, EdgeField& J) const;

  const Stage& stage_;
  Side side_;
  Box nodes_;                          ///< with a layer of ghosts. The vectors lie over this
  std::vector<double> inverse_width_;  ///< of the half cells
  std::vector<Port> ports_;
  // From `linearise`.
  std::vector<double> enthalpy_;
  std::vector<double> inner_speed_;
  std::vector<Tangential> flux_;         ///< of the velocity that was followed, over the port's
  std::vector<Tangential> flux_change_;  ///< of the operator's
};

}  // namespace fvfeec
