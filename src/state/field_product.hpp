#pragma once

#include <optional>

#include "derham/cross_product.hpp"
#include "state/method.hpp"

namespace fvfeec {

/// v -> v x B for one B, with the chosen cross product.
class FieldProduct {
 public:
  /// It serves on `layers` of ghosts. B needs one more, and must outlive this.
  FieldProduct(const FaceField& B, CrossProduct kind, int layers = 2);

  const FaceField& field() const { return B_; }
  CrossProduct kind() const { return kind_; }
  /// Null unless the product is the orthogonal one.
  const NodeVectorField* projected() const { return projected_ ? &*projected_ : nullptr; }

  /// Calls `use` with the second argument for `cross` and `lorentz_force`.
  template <class Use>
  void visit(const Use& use) const {
    if (projected_) {
      use(*projected_);
    } else if (kind_ == CrossProduct::balanced) {
      use(Balanced{B_});
    } else {
      use(B_);
    }
  }

  /// E = -u x B, on a box with up to two layers of ghosts.
  void electric_field(const EdgeField& u, const Box& box, EdgeField& E) const;

 private:
  const FaceField& B_;
  CrossProduct kind_;
  std::optional<NodeVectorField> projected_;
};

}  // namespace fvfeec
