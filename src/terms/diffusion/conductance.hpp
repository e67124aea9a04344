#pragma once

#include <optional>

#include "mesh/field.hpp"

namespace fvfeec {

using CellVectorField = VectorField<kCell, kCell, kCell>;

/// The map from a value v on the nodes to dt (k grad v + k_par b (b . grad v)) on the edges. The second term
/// is the symmetric one of Günter et al. (2005), with b . grad v in the cells. Nothing crosses a side.
class Conductance {
 public:
  explicit Conductance(const Grid& grid) : across_(grid) { across_.fill(0); }

  /// Each takes a coefficient on the nodes, with a layer of ghosts, and is collective. Between nodes, it is
  /// taken to be a power of `base`, which is positive: then a steady flux is exact for any such law.
  void set_isotropic(double dt, const NodeField& k, const NodeField& base);
  void set_parallel(double dt, const NodeField& k, const NodeField& base, const FaceField& B);

  bool has_cross_terms() const { return along_ && across_.grid().spec().active_axes() > 1; }
  /// The weights of the first term.
  const EdgeField& isotropic() const { return across_; }
  /// Of the second: b sqrt(dt k_par), or null.
  const CellVectorField* along() const { return along_ ? &*along_ : nullptr; }
  /// Adds the flux of v, which has a layer of ghosts, on `grid.box(1, 0)`.
  void add_flux(const NodeField& v, EdgeField& flux) const;
  /// Sets a solver's vector to capacity v - div(flux of v).
  void apply(const NodeField& capacity, const NodeField& v, double* result) const;
  /// The weights of the edges without the cross terms, on `grid.box(1, 0)`.
  EdgeField lumped() const;
  /// Of -div(flux).
  NodeField diagonal() const;

 private:
  CellField slope_along(const NodeField& v) const;

  EdgeField across_;
  std::optional<CellVectorField> along_;  ///< b sqrt(dt k_par)
};

}  // namespace fvfeec
