#pragma once

#include "solvers/nested/slabs.hpp"
#include "solvers/tension_survey.hpp"

namespace fvfeec::nested {

using Components = std::array<float*, 3>;

Components take_components(Slabs& slabs);

/// The inertia, the tension and the gas's modulus of a TensionOperator between conducting sides, as
///
///     1 + mobility (P^T M C^T C M P + G K G^T).
///
/// The mobility is the inverse of a row's mass, and zero where the velocity is given. M zeroes the edges in a
/// side and beyond it. With those no mirror image is needed, and ghosts beyond a side stay zero.
struct System {
  /// Factors along one axis, by local index.
  struct Line {
    std::vector<float> values;

    const float* at(int index) const { return values.data() + Slabs::kGhosts + index; }
  };

  explicit System(const Grid& grid);

  /// `scratch` is a packed vector. Collective.
  void take(const TensionOperator& matrix, double density, double* scratch);

  Slabs slabs;
  Multiplies multiplies = Multiplies::on_faces;
  Components mobility;
  Components field;  ///< with the factor of the product's means
  float* modulus;
  std::array<float, 3> slope{};  ///< the inverse spacings, over the largest
  std::array<Line, 3> along;     ///< M, for the edges along that axis
  std::array<Line, 3> across;    ///< and for the others
  std::array<Line, 3> widening;  ///< the slope over a node's width
};

}  // namespace fvfeec::nested
