#pragma once

#include "solvers/linear_operator.hpp"
#include "solvers/profile/averages.hpp"
#include "solvers/profile/model.hpp"

namespace fvfeec::profile {

/// The velocity's operator. Its field is the mean on each plane, and for what departs from that, one more
/// field along each axis with the same mean square.
class TensionModel : public Model {
 public:
  /// The matrix must outlive this. Collective.
  explicit TensionModel(const TensionOperator& matrix);

  Prospect prospect(int axis) const override;
  Averaged along(const Line& line, bool twice) const override;

 private:
  using Field = std::array<Profile, 3>;
  struct Gradients {
    std::array<Averages, 3> current;
    std::array<Averages, 3> push;
    Averages share;
  };

  /// The largest stiffness of a modulus, such as the square of a field.
  double stiffness(const Profile& modulus, int axis) const;
  int held_axis(int axis) const;
  /// The component that is solved for by itself, or -1.
  int lone_component(int axis) const;

  /// For the components whose bits are set.
  Block block_of(const Line& line, unsigned components, bool twice) const;
  void add_viscosity(const Stencils& flow, Form& form) const;
  void add_field(const Stencils& flow, bool with_current, Form& form) const;
  bool knows_gradients(int axis) const;
  void add_push(const Stencils& flow, Form& form) const;
  void add_current(const Stencils& flow, const Stencils& change, Form& form) const;
  Stencils electric_field(const Stencils& flow, const Field& field, Form& form) const;
  void add_resistive_tension(const Stencils& change, unsigned turns, Form& form) const;
  void add_holds(const Line& line, Block& block) const;
  /// Whether a side across the profile is open, and takes the modes that vanish on it.
  bool gives_way(int axis, int normal, int end) const;
  /// The edges that lie in such sides.
  std::vector<Slot> missed_edges(int axis, int lone) const;
  void add_polar_units(const Line& line, std::vector<Slot>& units) const;
  /// On the edges: the geometric mean of each plane's extremes.
  Profile middle_density(const Line& line, int component) const;
  std::vector<double> density_defect(const Line& line) const;

  const TensionOperator& matrix_;
  const Grid& grid_;
  double dt_;
  Averages density_;
  Averages modulus_;
  Averages viscosity_;
  std::array<Averages, 3> field_;
  std::array<Averages, 3> spread_;  ///< dt eta on the edges
  std::optional<Gradients> gradients_;
  SideDrags sides_;                         ///< over the density
  std::array<std::vector<Slot>, 3> units_;  ///< of the braked edges on the sides across each axis
};

}  // namespace fvfeec::profile
