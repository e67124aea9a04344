#pragma once

#include <optional>

#include "solvers/linear_operator.hpp"
#include "solvers/profile/form.hpp"
#include "solvers/profile/models/averages.hpp"

namespace fvfeec::profile {

/// What resists a change of the velocity, averaged across each axis. The field is the mean on each plane, and
/// for what departs from that, one more field along each axis with the same mean square.
class TensionTerms {
 public:
  /// A field with less stiffness than this is left out.
  static constexpr double kNegligible = 0.01;

  /// The matrix must outlive this. Collective.
  explicit TensionTerms(const TensionOperator& matrix);

  const Planes& density(int axis) const { return density_[axis]; }
  const Planes& modulus(int axis) const { return modulus_[axis]; }
  const Planes& viscosity(int axis) const { return viscosity_[axis]; }
  const Planes& field(int component, int axis) const { return field_[component][axis]; }
  const Planes& spread(int component, int axis) const { return spread_[component][axis]; }
  Profile field_squared(int axis) const;

  /// The largest stiffness of a modulus, such as the square of a field.
  double stiffness(const Profile& modulus, int axis) const;
  double whole_stiffness(int axis) const;

  /// Adds all but the inertia. Only with `may_soften` that includes the terms of J and of the pressure's
  /// slope.
  void add_to(const Stencils& flow, bool may_soften, Form& form) const;

 private:
  using Field = std::array<Profile, 3>;
  struct Gradients {
    std::array<Averages, 3> current;
    std::array<Averages, 3> push;
    Averages share;
  };

  void add_viscosity(const Stencils& flow, Form& form) const;
  void add_field(const Stencils& flow, bool with_current, Form& form) const;
  bool knows_gradients(int axis) const;
  void add_push(const Stencils& flow, Form& form) const;
  void add_current(const Stencils& flow, const Stencils& change, Form& form) const;
  Stencils electric_field(const Stencils& flow, const Field& field, Form& form) const;
  void add_resistive_tension(const Stencils& change, unsigned turns, Form& form) const;

  const TensionOperator& matrix_;
  const Grid& grid_;
  double dt_;
  Averages density_;
  Averages modulus_;
  Averages viscosity_;
  std::array<Averages, 3> field_;
  std::array<Averages, 3> spread_;  ///< dt eta on the edges
  std::optional<Gradients> gradients_;
};

}  // namespace fvfeec::profile
