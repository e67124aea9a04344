#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "state/stage.hpp"

namespace fvfeec {

/// An edge whose velocity is given.
struct Pin {
  int axis;
  Index3 at;  ///< may be a ghost
  double velocity;
  bool held;  ///< it keeps the velocity that the gas has, in place of this one
};

/// What a side needs to know of the field to say which velocities it gives.
struct Tying {
  const FaceField& B;
  bool ideal;        ///< there is no resistivity, so field lines tie the gas
  double round_off;  ///< a weaker field is none
};

/// What a side's own part of an implicit stage starts from.
struct StageStart {
  const Stage& stage;
  const std::vector<Pin>& pins;
  const EdgeField& pushed;  ///< the stage's momentum with the body force
  const EdgeField& u;       ///< the first guess
  const FaceField& B;       ///< where the stage puts its field
};

/// What one side does to the gas on its nodes during one implicit stage.
class SideStage {
 public:
  SideStage() = default;
  SideStage(const SideStage&) = delete;
  SideStage& operator=(const SideStage&) = delete;
  virtual ~SideStage() = default;

  /// Adds the energy that the nodes gain, with this pressure and velocity.
  virtual void add_energy(const EdgeField& enthalpy, const NodeField& p, const EdgeField& u,
                          NodeField& energy) const = 0;
  /// Adds the enthalpy that they would gain if the velocity were u, with the momentum m before p acts.
  virtual void add_enthalpy(const EdgeField& enthalpy, const NodeField& p, const EdgeField& u,
                            const EdgeField& m, NodeField& gain) const = 0;
  /// Adds to `gain` what the density `rho + gain` gains by the end of the stage.
  virtual void add_mass(const NodeField& rho, const NodeField& p, const EdgeField& u,
                        NodeField& gain) const = 0;
};

/// One side of the box, on a rank that touches it. Terms call these hooks through `on_sides`, and never ask
/// for its kind. A kind overrides those that it needs, and declares its SideTraits as `kTraits`. No hook is
/// collective.
class SideCondition {
 public:
  SideCondition(const Grid& grid, const Side& side) : grid_(grid), side_(side) {}
  SideCondition(const SideCondition&) = delete;
  SideCondition& operator=(const SideCondition&) = delete;
  virtual ~SideCondition() = default;

  const Side& side() const { return side_; }
  /// Its nodes, with `layers` of ghosts along it.
  Box nodes(int layers = 0) const { return grid_.box(layers).plane(side_.axis, side_.node); }

  // What it gives the unknowns.

  virtual void add_pins(const Tying& /*field*/, std::vector<Pin>& /*pins*/) const {}
  /// Whether a resistive field that crosses it brakes the gas that slides along it.
  virtual bool brakes() const { return false; }
  /// Sets the tangential E of a conducting side, which comes in as zero.
  virtual void give_electric_field(const EdgeField& /*u*/, const FaceField& /*B*/,
                                   const State& /*step_start*/, EdgeField& /*E*/) const {}
  /// That of its nodes. A side that has one takes all heat that is released there.
  virtual std::optional<double> temperature() const { return std::nullopt; }

  // What it adds to the explicit terms.

  virtual void limit_slopes(NodeField& /*weight*/) const {}
  /// Sets a flux beyond the side, in place of its mirror image. The flux is along `axis`.
  virtual void continue_flux(const EdgeField& /*u*/, int /*axis*/, Array& /*flux*/) const {}
  /// Corrects the energy after `dt` of the mass flux and velocity w of the momentum along `axis`.
  virtual void correct_kinetic_energy(int /*axis*/, const Array& /*mass_flux*/, const Array& /*w*/,
                                      double /*dt*/, NodeField& /*energy*/) const {}
  /// Adds to E what a centred flux of B lacks beside the side.
  virtual void upwind_field(const EdgeField& /*u*/, const FaceField& /*B*/, EdgeField& /*E*/) const {}

  // What it adds to the implicit terms and their operators.

  /// Adds `sign` times the E of a compression that the ghosts of u do not show.
  virtual void add_compression(const Stage& /*stage*/, const EdgeField& /*u*/, double /*sign*/,
                               EdgeField& /*E*/) const {}
  /// Adds the current between the field inside and the field outside.
  virtual void add_current(const Stage& /*stage*/, const EdgeField& /*u*/, const EdgeField& /*E*/,
                           EdgeField& /*J*/) const {}
  /// The width of its nodes' cells in the acoustic system, over the spacing.
  virtual double acoustic_width(const Stage& /*stage*/) const { return 0.5; }
  /// Whether the pressure of its nodes answers the velocity within the velocity solve.
  virtual bool gas_answers(const Stage& /*stage*/) const { return true; }
  /// Corrects `tension`, which is the modulus times div v, in the velocity's operator.
  virtual void correct_tension(const NodeField& /*modulus*/, const EdgeField& /*v*/,
                               NodeField& /*tension*/) const {}
  /// Adds what the pressure gains through the side when the velocity changes.
  virtual void add_pressure(const Stage& /*stage*/, const NodeField& /*modulus*/, const EdgeField& /*before*/,
                            const EdgeField& /*after*/, NodeField& /*p*/) const {}
  /// Null if it leaves the gas on its nodes to the terms.
  virtual std::unique_ptr<SideStage> begin_stage(const StageStart& /*start*/) const { return nullptr; }

 protected:
  /// The two axes that lie in it.
  std::array<int, 2> tangents() const { return {(side_.axis + 1) % 3, (side_.axis + 2) % 3}; }

  const Grid& grid_;
  Side side_;
};

/// Calls a hook of each side that this rank touches, as in `on_sides(grid, &SideCondition::limit_slopes, w)`.
template <class Hook, class... Arguments>
void on_sides(const Grid& grid, Hook hook, Arguments&&... arguments) {
  for (const auto& condition : grid.conditions()) ((*condition).*hook)(arguments...);
}

/// Calls `visit(Side, Index3)` for the nodes within `span` of the sides that have a trait.
template <class Visit>
void for_each_node_of(bool SideTraits::*trait, const Grid& grid, const Box& span, const Visit& visit) {
  for (const Side& side : grid.sides()) {
    if (side.boundary.traits().*trait)
      for_each_index(span.plane(side.axis, side.node), [&](const Index3& at) { visit(side, at); });
  }
}

/// Lets the sides continue a flux whose components are staggered along their own axes.
template <Stagger X, Stagger Y, Stagger Z>
void continue_flux(const EdgeField& u, VectorField<X, Y, Z>& flux) {
  for (int axis = 0; axis < 3; ++axis) {
    if (is_staggered(flux[axis].stagger(), axis))
      on_sides(u.grid(), &SideCondition::continue_flux, u, axis, flux[axis]);
  }
}

}  // namespace fvfeec
