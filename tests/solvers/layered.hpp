#pragma once

#include <functional>
#include <numbers>

#include "sides/conducting.hpp"
#include "systems.hpp"
#include "terms/diffusion/node_operator.hpp"
#include "terms/waves/force_operator.hpp"

namespace fvfeec::test {

/// What a velocity's operator holds. Each is a Courant or diffusion number on a cell of the mean size.
struct Medium {
  Real3 field{};
  double sound = 0;
  double viscosity = 0;
  double resistivity = 0;
  CrossProduct product = CrossProduct::standard;
  int layers = -1;           ///< the axis along which the density, the modulus and the field vary
  double slopes = 0;         ///< the size of the current and of the pressure's slope
  double blob = 1;           ///< by which a blob in the middle is denser
  double along_field = 0;    ///< conduction
  double rough_field = 0;    ///< noise from face to face, over the strength
  double rough_density = 0;  ///< the same in its logarithm
};

/// All four kinds of system, with coefficients that vary along one axis at most.
class Layered {
 public:
  Layered(const GridSpec& spec, const Medium& medium)
      : grid_(spec),
        medium_(medium),
        dt_(spec.smallest_spacing()),
        B_(make_field()),
        viscosity_(medium.viscosity * dt_),
        resistivity_(medium.resistivity * dt_),
        constraints_(medium.resistivity, B_) {
    fill(rho_, [](double s) { return std::exp(3 * s); });
    fill(modulus_, [&](double s) { return medium.sound * medium.sound * (1 + 5 * s); });
    add_blob();
    fill_ghosts(kGhostWidth, {rho_, modulus_});
    make_gradients();
    mu_.fill(medium.viscosity * dt_);
    constraints_.set_brakes(B_, resistivity_);
    friction_.emplace(constraints_, rho_, dt_);
    velocity_.emplace(rho_, product_, dt_, constraints_, edge_rows_,
                      ForceOperator::Terms{.modulus = medium.sound > 0 ? &modulus_ : nullptr,
                                           .gradients = medium.slopes > 0 ? &gradients_ : nullptr,
                                           .diffusion = medium.resistivity > 0 ? &diffusion_ : nullptr,
                                           .friction = friction_->acts() ? &*friction_ : nullptr,
                                           .viscous = medium.viscosity > 0 ? &viscous_ : nullptr});
    conductance_.set_isotropic(dt_ * dt_, modulus_, rho_);
    if (medium.along_field > 0) conductance_.set_parallel(medium.along_field * dt_ * dt_, rho_, rho_, B_);
    conduction_.emplace(rho_, conductance_, given_);
    make_acoustic();
  }

  System velocity() const { return {grid_, *velocity_, 3}; }
  System resistive() const { return {grid_, diffusion_.matrix(), 3}; }
  System conduction() const { return {grid_, *conduction_, 1}; }
  System acoustic() const { return {grid_, acoustic_, 1}; }
  std::array<System, 4> all() const { return {velocity(), resistive(), conduction(), acoustic()}; }

 private:
  /// `value` is a function of a wave along the layers' axis, between 0 and 1.
  void fill(Array& array, const std::function<double(double)>& value) const {
    const int axis = medium_.layers;
    for_each_index(grid_.box(), [&](const Index3& at) {
      if (axis < 0) return void(array[at] = value(0));
      const double place = grid_.start(axis) + at[axis] + (is_staggered(array.stagger(), axis) ? 0.5 : 0);
      array[at] = value(std::pow(std::sin(std::numbers::pi * place / grid_.spec().cells[axis] + 0.4), 2));
    });
  }

  FaceField make_field() const {
    FaceField B(grid_);
    for (int a = 0; a < 3; ++a)
      fill(B[a],
           [&](double s) { return medium_.field[a] * (a == medium_.layers ? 1 : std::cos(2 * s + a)); });
    const double strength = std::hypot(medium_.field[0], medium_.field[1], medium_.field[2]);
    for (int a = 0; a < 3; ++a) {
      for_each_index(grid_.box(), [&](const Index3& at) {
        B[a][at] += medium_.rough_field * strength * noise(50 + a, global_index(grid_, at));
      });
    }
    fill_ghosts(kGhostWidth, {B});
    return B;
  }

  void add_blob() {
    for_each_index(grid_.box(), [&](const Index3& at) {
      double distance = 0;
      for (int a = 0; a < 3; ++a)
        distance += std::pow((grid_.start(a) + at[a] + 0.5) / grid_.spec().cells[a] - 0.5, 2);
      rho_[at] *= 1 + (medium_.blob - 1) * std::exp(-40 * distance);
      rho_[at] *= std::exp(medium_.rough_density * noise(60, global_index(grid_, at)));
    });
  }

  void make_gradients() {
    for (int a = 0; a < 3; ++a) {
      fill(current_[a], [&](double s) { return medium_.slopes / dt_ * std::sin(3 * s + a); });
      fill(push_[a], [&](double s) {
        return a == medium_.layers ? medium_.sound * medium_.slopes / dt_ * (s - 0.4) : 0;
      });
    }
    share_.fill(0.8);
    fill_ghosts(kGhostWidth, {current_, {push_, Beyond::zero}});
    clear_sides(&SideTraits::impermeable, current_);
  }

  /// With the sides in the coefficients, and a mass that an open side adds to.
  void make_acoustic() {
    const GridSpec& spec = grid_.spec();
    for_each_index(grid_.box(), [&](const Index3& at) { mass_[at] = grid_.part(at); });
    for_each_node_of(&SideTraits::open, grid_, grid_.box(), [&](const Side& /*side*/, const Index3& at) {
      mass_[at] += medium_.sound * grid_.part(at);
    });
    for (int a = 0; a < 3; ++a) {
      for_each_index(grid_.box(), [&](const Index3& at) {
        weight_[a][at] =
            dt_ * dt_ * modulus_[at] / rho_[at] * grid_.part(at, edge(a)) * (spec.active(a) ? 1 : 0);
      });
    }
    fill_ghosts(1, {weight_});
    for (const Side& side : grid_.sides()) {
      for_each_index(grid_.box(1).plane(side.axis, side.inner + side.outward),
                     [&](const Index3& at) { weight_[side.axis][at] = 0; });
    }
  }

  Grid grid_;
  Medium medium_;
  double dt_;
  FaceField B_;
  Coefficient viscosity_;
  Coefficient resistivity_;
  Constraints constraints_;
  NodeField rho_{grid_};
  NodeField modulus_{grid_};
  NodeField mu_{grid_};
  NodeField mass_{grid_};
  EdgeField weight_{grid_};
  EdgeField current_{grid_};
  EdgeField push_{grid_};
  NodeField share_{grid_};
  ForceOperator::Gradients gradients_{current_, push_, share_};
  FieldProduct product_{B_, medium_.product};
  BoundaryRows edge_rows_ = BoundaryRows::for_edges(grid_, constraints_);
  BoundaryRows face_rows_ = BoundaryRows::for_faces(grid_);
  CountedSolver inner_{grid_, "inner", 3, 1e-13, {}, SpdSolver::Memory::own};
  Diffusion diffusion_{grid_, resistivity_, dt_, face_rows_, inner_};
  ForceOperator::Viscous viscous_{viscosity_, mu_, true};
  std::optional<WallFriction> friction_;
  std::optional<ForceOperator> velocity_;
  Conductance conductance_{grid_};
  GivenNodes given_{grid_, true};
  std::optional<NodeOperator> conduction_;
  AcousticOperator acoustic_{mass_, weight_};
};

/// Makes the cells in the middle of an axis about `ratio` times as long as those at its ends.
inline GridSpec stretched(GridSpec spec, std::initializer_list<int> axes, double ratio) {
  const double steepness = std::acosh(std::sqrt(ratio));
  for (const int axis : axes) {
    for (int node = 0; node <= spec.cells[axis]; ++node) {
      const double s = std::tanh(steepness * (2.0 * node / spec.cells[axis] - 1)) / std::tanh(steepness);
      spec.nodes[axis].push_back(std::lerp(spec.lower[axis], spec.upper[axis], 0.5 * (1 + s)));
    }
  }
  return spec;
}

/// From the axis or the poles where the sides are such, and otherwise away from them.
inline GridSpec curved(GridSpec spec, Coordinates coordinates) {
  const auto is_axis = [&](int axis, int end) { return spec.boundary[axis][end].kind == BoundaryKind::axis; };
  spec.coordinates = coordinates;
  spec.lower[0] = is_axis(0, 0) ? 0 : 0.4;
  if (coordinates == Coordinates::spherical) {
    spec.lower[1] = is_axis(1, 0) || !spec.active(1) ? 0 : 0.7;
    spec.upper[1] = is_axis(1, 1) || !spec.active(1) ? std::numbers::pi : 2;
  }
  return spec;
}

/// The same box with walls that do not conduct, and have a temperature.
inline GridSpec insulating(GridSpec spec) {
  for (auto& ends : spec.boundary) {
    for (Boundary& side : ends) {
      if (!side.is_wall() || side.traits().is_axis) continue;
      side.holds_field = true;
      side.temperature = 1;
    }
  }
  return spec;
}

}  // namespace fvfeec::test
