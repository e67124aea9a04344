#pragma once

#include "solvers/profile/model.hpp"
#include "solvers/profile/models/tension_terms.hpp"

namespace fvfeec::profile {

/// The velocity's operator: its inertia and its sides, and which components and modes go together.
class TensionModel : public Model {
 public:
  /// The matrix must outlive this. Collective.
  explicit TensionModel(const TensionOperator& matrix);

  Prospect prospect(int axis) const override;
  Averaged along(const Line& line, bool twice) const override;

 private:
  /// As `Block::held_axis`.
  int held_axis(int axis) const;
  /// The component that is solved for by itself, or -1.
  int lone_component(int axis) const;

  /// For the components whose bits are set.
  Block block_of(const Line& line, unsigned components, bool twice) const;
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
  TensionTerms terms_;
  SideDrags sides_;                         ///< over the density
  std::array<std::vector<Slot>, 3> units_;  ///< of the braked edges on the sides across each axis
};

}  // namespace fvfeec::profile
