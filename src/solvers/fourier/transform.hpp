#pragma once

#include "solvers/fourier/columns.hpp"
#include "solvers/fourier/pencils.hpp"
#include "solvers/fourier/rows.hpp"
#include "solvers/fourier/transpose.hpp"

namespace fvfeec::fourier {

/// One component of a packed vector. The two may be the same.
struct Channel {
  const double* from = nullptr;
  double* to = nullptr;
  std::array<Mirror, 3> mirror{};  ///< in the order of `periods_of`
};

/// The waves of a column along the last axis, one register after another, and the sine and cosine of half
/// their phase step along each axis.
template <class Real>
struct Waves {
  std::array<Real*, 3> component;
  int count;
  int axis;  ///< 1 or 2
  std::array<const Real*, 3>
      sine;  ///< a register for axis 0, `count` numbers for `axis`, and one for the other
  std::array<const Real*, 3> cosine;  ///< likewise
};

/// Applies an operator that acts on each wave alone: a parallel Fourier transform there and back.
template <class Real>
class Transform {
 public:
  using Symbol = std::function<void(const Waves<Real>&)>;

  /// `memory` is used only within `filter`.
  Transform(const Grid& grid, AlignedBuffer& memory);

  /// to = scale * symbol(from), for up to three channels whose entries are of about this magnitude.
  /// Collective.
  void filter(std::span<const Channel> channels, double magnitude, double scale, const Symbol& symbol);

 private:
  /// Where a channel is; it moves to the other half of the memory with each transpose.
  template <class Value>
  Value* array(int half, std::size_t channel) const;
  void move(Transpose& transpose, int source, std::size_t channels);
  void rows_forward(std::span<const Channel> channels, double scale);
  void rows_backward(std::span<const Channel> channels, double scale);
  void middle_axis(std::span<const Channel> channels, bool forward);
  void last_axis(std::span<const Channel> channels, const Symbol& symbol);

  std::array<Period, 3> periods_;
  int last_;
  Pencils pencils_;
  Transpose to_rows_;
  Transpose to_second_;
  Transpose to_last_;
  Rows<Real> rows_;
  std::array<Columns<Real>, 2> columns_;
  std::array<std::vector<Real>, 3> sine_;
  std::array<std::vector<Real>, 3> cosine_;
  AlignedBuffer& memory_;
  std::size_t array_bytes_ = 0;
  int half_ = 0;
};

}  // namespace fvfeec::fourier
