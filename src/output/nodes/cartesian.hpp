#pragma once

#include <cmath>

#include "mesh/grid_spec.hpp"

// From a curved grid's coordinates and components to those of the space in which it is drawn.
namespace fvfeec {

inline Real3 cartesian_vector(Coordinates coordinates, const Real3& position, const Real3& vector) {
  const bool is_spherical = coordinates == Coordinates::spherical;
  const double phi = position[is_spherical ? 2 : 1];
  const double around = vector[is_spherical ? 2 : 1];
  const double sine = std::sin(position[1]);
  const double cosine = std::cos(position[1]);
  const double outwards = is_spherical ? sine * vector[0] + cosine * vector[1] : vector[0];
  const double upwards = is_spherical ? cosine * vector[0] - sine * vector[1] : vector[2];
  return {std::cos(phi) * outwards - std::sin(phi) * around,
          std::sin(phi) * outwards + std::cos(phi) * around, upwards};
}

inline Real3 cartesian_point(Coordinates coordinates, const Real3& position) {
  return cartesian_vector(coordinates, position,
                          {position[0], 0, coordinates == Coordinates::spherical ? 0 : position[2]});
}

}  // namespace fvfeec
