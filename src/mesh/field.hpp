#pragma once

#include <tuple>
#include <utility>

#include "mesh/grid.hpp"

namespace fvfeec {

/// One ghosted component, for code that treats all locations alike. It must not outlive its grid, and
/// starts with no particular values.
class Array {
 public:
  Array(const Grid& grid, Stagger stagger);
  Array(Array&& other) noexcept
      : grid_(other.grid_), stagger_(other.stagger_), data_(std::exchange(other.data_, nullptr)) {}
  Array& operator=(Array&& other) noexcept {
    std::swap(grid_, other.grid_);
    std::swap(stagger_, other.stagger_);
    std::swap(data_, other.data_);
    return *this;
  }
  Array(const Array&) = delete;
  Array& operator=(const Array&) = delete;
  ~Array();

  const Grid& grid() const { return *grid_; }
  Stagger stagger() const { return stagger_; }
  Box owned() const { return grid_->owned(stagger_); }

  /// Points at local index (0, 0, 0); `Grid::offset` leads from there.
  double* data() { return data_; }
  const double* data() const { return data_; }
  double& operator[](const Index3& at) { return data_[grid_->offset(at)]; }
  double operator[](const Index3& at) const { return data_[grid_->offset(at)]; }

  /// Both include the ghosts.
  void fill(double value);
  void copy_from(const Array& other);

 private:
  const Grid* grid_;
  Stagger stagger_;
  double* data_;
};

/// An array whose type says where it lives.
template <Stagger S>
class Field : public Array {
 public:
  static constexpr Stagger kStagger = S;
  explicit Field(const Grid& grid) : Array(grid, S) {}
};

/// An axis known at compile time. For a cyclic triple, `b = a.next()` and `c = b.next()`.
template <int A>
struct Axis {
  static constexpr int kIndex = A;
  constexpr operator int() const { return A; }
  constexpr Axis<(A + 1) % 3> next() const { return {}; }
};

/// Three components, each where it lives.
template <Stagger X, Stagger Y, Stagger Z>
struct VectorField {
  Field<X> x;
  Field<Y> y;
  Field<Z> z;

  explicit VectorField(const Grid& grid) : x(grid), y(grid), z(grid) {}

  Array& operator[](int axis) { return *std::array<Array*, 3>{&x, &y, &z}[axis]; }
  const Array& operator[](int axis) const { return *std::array<const Array*, 3>{&x, &y, &z}[axis]; }
  template <int A>
  auto& operator[](Axis<A> /*axis*/) {
    return std::get<A>(std::tie(x, y, z));
  }
  template <int A>
  const auto& operator[](Axis<A> /*axis*/) const {
    return std::get<A>(std::tie(x, y, z));
  }
  const Grid& grid() const { return x.grid(); }

  void fill(double value) {
    for (int axis = 0; axis < 3; ++axis) (*this)[axis].fill(value);
  }
  void copy_from(const VectorField& other) {
    for (int axis = 0; axis < 3; ++axis) (*this)[axis].copy_from(other[axis]);
  }
};

using NodeField = Field<kNode>;
using CellField = Field<kCell>;
using NodeVectorField = VectorField<kNode, kNode, kNode>;
using EdgeField = VectorField<edge(0), edge(1), edge(2)>;
using FaceField = VectorField<face(0), face(1), face(2)>;

}  // namespace fvfeec
