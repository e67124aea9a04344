#pragma once

#include <map>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "mesh/field.hpp"
#include "mesh/side_plane.hpp"
#include "physics/gas.hpp"
#include "state/budget.hpp"

namespace fvfeec {

/// What the equations conserve.
struct Conserved {
  NodeField rho;
  EdgeField m;
  NodeField energy;  ///< internal, kinetic and magnetic
  FaceField B;
  std::vector<NodeField> scalars;  ///< rho times each passive scalar
  Budget entered{};                ///< on this rank, since the start of the step, per volume of a cell

  Conserved(const Grid& grid, std::size_t scalar_count);
  const Grid& grid() const { return rho.grid(); }
};

template <class ArrayType>
struct Named {
  std::string name;
  ArrayType* array;
};

/// Everything that the next step depends on, apart from the Clock.
struct State : Conserved {
  /// From the acoustic solve. Pressure recomputed from the energy would carry that solve's residual.
  NodeField p;
  /// B as it was at the start, on a grid with a `fixed` side.
  std::optional<FaceField> held_B;
  /// What the sides remember. A name starts with that of its side. What is missing is made from the state.
  std::map<std::string, SidePlane> side_memory;
  /// The state at t = 0, if a source needs it. It never changes.
  std::shared_ptr<const State> first;
  std::vector<std::string> scalar_names;

  explicit State(const Grid& grid, std::vector<std::string> names = {});

  /// All arrays, under their names in a checkpoint.
  std::vector<Named<Array>> arrays();
  std::vector<Named<const Array>> arrays() const;

  /// With the ghosts.
  void copy_from(const State& other);

  /// Fills those of rho, p and B. Call it after setting the own points, before averaging or differencing
  /// them.
  void fill_ghosts();
};

/// A state as users describe it. Only own points need values.
struct Primitive {
  NodeField rho;
  NodeField p;
  EdgeField u;
  FaceField B;
  std::vector<std::string> scalar_names;
  std::vector<NodeField> scalars;  ///< per mass

  explicit Primitive(const Grid& grid) : rho(grid), p(grid), u(grid), B(grid) {}
};

}  // namespace fvfeec
