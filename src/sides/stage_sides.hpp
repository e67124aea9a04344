#pragma once

#include <memory>
#include <vector>

#include "sides/condition.hpp"

namespace fvfeec {

/// The SideStage of every side that has one. A function with the name of one of its hooks calls that of each.
class StageSides {
 public:
  explicit StageSides(const Stage& stage);

  /// Whether any rank has such a side.
  bool are_open() const { return stage_.start.grid().spec().any_side(&SideTraits::open); }

  void follow(const FieldProduct& product, const EdgeField& u);
  /// Adds the current of all sides that do not conduct, and imposes the rest, on a current that is known on a
  /// layer of ghosts.
  void close_current(const FaceField& B, const NodeField& p, EdgeField& J) const;
  /// What the current gains on the sides when the pressure changes. Zero elsewhere.
  EdgeField current_change(const NodeField& before, const NodeField& after) const;
  void linearise(const NodeField& p, const EdgeField& u);
  void add_energy(const NodeField& p, const EdgeField& u, NodeField& energy,
                  Budget::Amounts* entered = nullptr) const;
  /// What the density gains on the sides, and zero elsewhere. `wind` moves the mass.
  NodeField find_mass(const NodeField& p, const EdgeField& wind, const EdgeField& u, Budget& entered) const;
  /// Changes the mass on the sides, and keeps its velocity u and its pressure. Collective.
  void add_mass(const NodeField& p, const EdgeField& wind, const EdgeField& u, Conserved& state) const;

  void for_each_yield(const std::function<void(const Index3&, double)>& use) const;

  /// Takes a change v of the velocity. With a modulus, sets `tension` on the sides' nodes and a layer of
  /// their ghosts to that times the divergence of v.
  void find_tension(const FieldProduct& product, const EdgeField& v, const NodeField* modulus,
                    NodeField* tension);
  void add_resistance(double dt, const NodeField* tension, EdgeField& J) const;
  /// Takes from p what the divergence of v that its ghosts do not show amounts to in the stage.
  void add_pressure(const FieldProduct& product, const EdgeField& v, const NodeField& modulus, NodeField& p);

 private:
  struct Part {
    Side side;
    std::unique_ptr<SideStage> stage;
  };

  /// Calls `visit(Index3)` for the nodes of each, and a layer of ghosts. Two sides may share one.
  template <class Visit>
  void for_each_node(const Visit& visit) const;
  NodeField find_strain(const FieldProduct& product, const EdgeField& v);

  const Stage& stage_;
  std::vector<Part> parts_;
};

}  // namespace fvfeec
