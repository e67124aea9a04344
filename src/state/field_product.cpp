#include "state/field_product.hpp"

#include "kernel/loop.hpp"

namespace fvfeec {

FieldProduct::FieldProduct(const FaceField& B, CrossProduct kind, int layers) : B_(B), kind_(kind) {
  if (kind != CrossProduct::orthogonal) return;
  compute(B.grid(), B.grid().box(layers), set(projected_.emplace(B.grid()), project(B)));
}

void FieldProduct::electric_field(const EdgeField& u, const Box& box, EdgeField& E) const {
  visit([&](const auto& B) { compute(u.grid(), box, set(E, -cross(u, B))); });
}

}  // namespace fvfeec
