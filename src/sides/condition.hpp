#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "state/field_product.hpp"
#include "state/stage.hpp"

namespace fvfeec {

/// The two axes that lie in a side, in cyclic order after its normal.
constexpr std::array<int, 2> tangents_of(int normal) { return {(normal + 1) % 3, (normal + 2) % 3}; }

/// An edge whose velocity is given.
struct Pin {
  int axis;
  Index3 at;  ///< may be a ghost
  double velocity;
  bool held;  ///< it keeps the velocity that the gas has, in place of this one
  // Constraints sets the rest.
  int side = 0;
  double earlier = 0;  ///< the velocity at the start of the step
};

/// What a side needs to know of the field to say which velocities it gives.
struct Tying {
  const FaceField& B;
  bool ideal;        ///< there is no resistivity, so field lines tie the gas
  double round_off;  ///< a weaker field is none
};

/// What one side does to the gas and the field beside it during one implicit stage. p is the gas's pressure.
class SideStage {
 public:
  SideStage() = default;
  SideStage(const SideStage&) = delete;
  SideStage& operator=(const SideStage&) = delete;
  virtual ~SideStage() = default;

  /// Takes the velocity that moves the field, which the hooks below then go by.
  virtual void follow(const FieldProduct& product, const EdgeField& u) = 0;
  /// Adds the current between the field inside and the field on the side.
  virtual void add_current(const FaceField& B, const NodeField& p, EdgeField& J) const = 0;
  /// Adds what that current gains when the pressure changes.
  virtual void add_current_change(const NodeField& before, const NodeField& after, EdgeField& J) const = 0;
  /// Takes what is held while the pressure is solved for from this pressure and its velocity.
  virtual void linearise(const NodeField& p, const EdgeField& u) = 0;
  /// Adds the energy that its nodes gain, with this pressure and velocity.
  virtual void add_energy(const NodeField& p, const EdgeField& u, NodeField& energy) const = 0;
  /// Adds to `gain` what the density `rho + gain` gains by the end of the stage.
  virtual void add_mass(const NodeField& rho, const NodeField& p, const EdgeField& u,
                        NodeField& gain) const = 0;
  /// Calls `use` with each node, a layer of ghosts included, and the part of its volume that it gains in the
  /// stage by a unit rise of its pressure.
  virtual void for_each_yield(const std::function<void(const Index3&, double)>& use) const = 0;

  // The same for a change v of the velocity, in a symmetric operator.

  /// Takes v, and adds to `strain` the part of div v that its ghosts do not show.
  virtual void add_strain(const FieldProduct& product, const EdgeField& v, NodeField& strain) = 0;
  /// Adds to curl curl(-v x B) what resists v over `dt`. `tension` is the modulus times the strain.
  virtual void add_resistance(double dt, const NodeField* tension, EdgeField& J) const = 0;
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
  virtual void give_electric_field(const EdgeField& /*u*/, const FaceField& /*B*/, const Stage& /*stage*/,
                                   EdgeField& /*E*/) const {}
  /// Whether it gives its nodes a temperature. It then takes all heat that is released there.
  virtual bool is_isothermal() const { return false; }

  // What it adds to the explicit terms.

  virtual void limit_slopes(NodeField& /*weight*/) const {}
  /// Sets a multiple of div u on its nodes, where mirrored ghosts misjudge it. It has two layers of ghosts.
  virtual void continue_strain(NodeField& /*strain*/) const {}
  /// Sets a flux beyond the side, in place of its mirror image. The flux is along `axis`.
  virtual void continue_flux(const EdgeField& /*u*/, int /*axis*/, Array& /*flux*/) const {}
  /// Corrects the energy after `dt` of the mass flux and velocity w of the momentum along `axis`.
  virtual void correct_kinetic_energy(int /*axis*/, const Array& /*mass_flux*/, const Array& /*w*/,
                                      double /*dt*/, NodeField& /*energy*/) const {}
  /// Adds to E what a centred flux of B lacks beside the side.
  virtual void upwind_field(const EdgeField& /*u*/, const FaceField& /*B*/, EdgeField& /*E*/) const {}

  // What it adds to the implicit terms and their operators.

  /// Null if it leaves the gas and the field beside it to the terms.
  virtual std::unique_ptr<SideStage> begin_stage(const Stage& /*stage*/) const { return nullptr; }

 protected:
  std::array<int, 2> tangents() const { return tangents_of(side_.axis); }
  /// Whether the user has given it a temperature.
  bool has_temperature() const { return side_.boundary.temperature || side_.boundary.temperature_varies; }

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
