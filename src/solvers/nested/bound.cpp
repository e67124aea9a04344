#include "solvers/nested/bound.hpp"

#include <cmath>

#include "derham/complex.hpp"
#include "kernel/reduce.hpp"
#include "solvers/tension_survey.hpp"

namespace fvfeec::nested {
namespace {

constexpr double kOfRange = 0.015;

/// The same values, as if they lived at the nodes of their indices.
template <Scalar F>
FVFEEC_INLINE auto by_index(const F& f) {
  return expression<kNode>(lift(f).at);
}

template <Vector Field>
double largest_stiffness(const TensionOperator& matrix, const Field& B) {
  const Grid& grid = matrix.density().grid();
  const double k2 = largest_wave_number_squared(grid);
  const double finest = std::pow(grid.spec().smallest_spacing(), -2);
  const auto highest = by_axis([&](auto a) FVFEEC_LAMBDA { return most_nearby(by_index(B[a])); });
  const auto lowest = by_axis([&](auto a) FVFEEC_LAMBDA { return least_nearby(by_index(B[a])); });
  const auto squares = square(max(highest, -lowest));
  // In a uniform field the product's means leave the shortest wave along the field, and 8/27 of one across
  // it.
  const auto smooth = sum(by_axis([&](auto a) FVFEEC_LAMBDA {
    return 4 * std::lerp(std::pow(grid.inverse_spacing(a), 2), finest, 0.3) * squares[a];
  }));
  // They take less from a field that varies, and in the end nothing.
  const auto rough = square(sqrt(smooth) + sqrt(kOfRange * k2 * sum(square(highest - lowest))));
  const NodeField& rho = matrix.density();
  const NodeField* K = matrix.modulus();
  const auto gas = (K != nullptr ? k2 : 0) * most_nearby(K != nullptr ? *K : rho);
  return largest<Grids::uniform>(grid, (min(rough, k2 * sum(squares)) + gas) / rho)[0];
}

}  // namespace

double largest_eigenvalue(const TensionOperator& matrix) {
  constexpr double kMargin = 1.03;
  const NodeVectorField* projected = matrix.projected_field();
  const double stiffness = projected != nullptr ? largest_stiffness(matrix, *projected)
                                                : largest_stiffness(matrix, matrix.field());
  return kMargin * (1 + matrix.dt() * matrix.dt() * stiffness);
}

}  // namespace fvfeec::nested
