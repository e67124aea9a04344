#include "solvers/fourier/transform.hpp"

#include <cmath>
#include <numbers>

#include "solvers/fourier/lanes.hpp"

namespace fvfeec::fourier {

template <class Real>
Transform<Real>::Transform(const Grid& grid, AlignedBuffer& memory)
    : periods_(periods_of(grid.spec())),
      last_(periods_[2].cells > 1 ? 2 : 1),
      pencils_(grid, Rows<Real>::registers(periods_[0])),
      to_rows_(
          grid, [&](int rank) { return pencils_.block(rank); }, [&](int rank) { return pencils_.rows(rank); },
          1),
      to_second_(
          grid, [&](int rank) { return pencils_.waves(0, rank); },
          [&](int rank) { return pencils_.waves(1, rank); }, kLanes),
      to_last_(
          grid, [&](int rank) { return pencils_.waves(1, rank); },
          [&](int rank) { return pencils_.waves(last_, rank); }, kLanes),
      rows_(periods_[0], to_rows_.box(1).size() / periods_[0].slots()),
      columns_{Columns<Real>(periods_[1]), Columns<Real>(periods_[2])},
      memory_(memory) {
  for (int axis = 0; axis < 3; ++axis) {
    const int count =
        axis == 0 ? Rows<Real>::registers(periods_[0]) * Simd<Real>::kReals : periods_[axis].slots();
    for (int n = 0; n < count; ++n) {
      const int wave = axis == 0 ? n / 2 : n;
      const double half_step = std::numbers::pi * wave / periods_[axis].length();
      sine_[axis].push_back(static_cast<Real>(std::sin(half_step)));
      cosine_[axis].push_back(
          static_cast<Real>(2 * wave == periods_[axis].length() ? 0 : std::cos(half_step)));
    }
  }
  const std::size_t registers =
      std::max({to_second_.box(0).size(), to_second_.box(1).size(), to_last_.box(1).size()});
  array_bytes_ =
      std::max(registers * sizeof(Pack), to_rows_.needed() ? to_rows_.box(1).size() * sizeof(double) : 0);
  array_bytes_ = (array_bytes_ / AlignedBuffer::kLine + 1) * AlignedBuffer::kLine;
}

template <class Real>
template <class Value>
Value* Transform<Real>::array(int half, std::size_t channel) const {
  return reinterpret_cast<Value*>(memory_.as<char>() + (3 * half + channel) * array_bytes_);
}

template <class Real>
void Transform<Real>::move(Transpose& transpose, int source, std::size_t channels) {
  if (!transpose.needed()) return;
  const std::array<const double*, 3> from{array<double>(half_, 0), array<double>(half_, 1),
                                          array<double>(half_, 2)};
  half_ = 1 - half_;
  const std::array<double*, 3> to{array<double>(half_, 0), array<double>(half_, 1), array<double>(half_, 2)};
  transpose.move(source, std::span(from).first(channels), to);
}

template <class Real>
void Transform<Real>::rows_forward(std::span<const Channel> channels, double scale) {
  std::array<const double*, 3> blocks{};
  std::array<double*, 3> rows{};
  for (std::size_t n = 0; n < channels.size(); ++n) {
    blocks[n] = channels[n].from;
    rows[n] = array<double>(1, n);
  }
  to_rows_.move_as<Real>(0, std::span(blocks).first(channels.size()), rows, scale, 1);
  const bool moved = to_rows_.needed();
  for (std::size_t n = 0; n < channels.size(); ++n)
    rows_.forward(moved ? rows[n] : blocks[n], channels[n].mirror[0], moved ? 1 : scale, array<Real>(0, n));
}

template <class Real>
void Transform<Real>::rows_backward(std::span<const Channel> channels, double scale) {
  std::array<const double*, 3> rows{};
  std::array<double*, 3> blocks{};
  const bool moves = to_rows_.needed();
  for (std::size_t n = 0; n < channels.size(); ++n) {
    rows_.backward(array<Real>(0, n), channels[n].mirror[0], moves ? 1 : scale,
                   moves ? array<double>(1, n) : channels[n].to);
    rows[n] = array<double>(1, n);
    blocks[n] = channels[n].to;
  }
  to_rows_.move_as<Real>(1, std::span(rows).first(channels.size()), blocks, 1, scale);
}

template <class Real>
void Transform<Real>::middle_axis(std::span<const Channel> channels, bool forward) {
  const Box& box = to_second_.box(1);
  const std::ptrdiff_t width = box.extent(0) * Simd<Real>::kReals;
  for (std::size_t n = 0; n < channels.size(); ++n) {
    for (int k = 0; k < box.extent(2); ++k) {
      Real* plane = array<Real>(half_, n) + k * width * box.extent(1);
      for (Real* column = plane; column < plane + width; column += Simd<Real>::kReals) {
        if (forward) {
          columns_[0].forward_in_place(column, width, channels[n].mirror[1]);
        } else {
          columns_[0].backward_in_place(column, width, channels[n].mirror[1]);
        }
      }
    }
  }
}

template <class Real>
void Transform<Real>::last_axis(std::span<const Channel> channels, const Symbol& symbol) {
  const Columns<Real>& columns = columns_[last_ - 1];
  const Box& box = to_last_.box(1);
  const std::ptrdiff_t width = box.extent(0) * Simd<Real>::kReals;
  const std::ptrdiff_t stride = last_ == 1 ? width : width * box.extent(1);
  std::ptrdiff_t column = 0;
  for_each_index(box.plane(last_, 0), [&](Index3 at) {
    at[0] *= Simd<Real>::kReals;
    for (std::size_t n = 0; n < channels.size(); ++n) {
      columns.forward(array<Real>(half_, n) + column, stride, channels[n].mirror[last_],
                      columns.waves(static_cast<int>(n)));
    }
    symbol({{columns.waves(0), columns.waves(1), columns.waves(2)},
            periods_[last_].slots(),
            last_,
            {&sine_[0][at[0]], &sine_[1][at[1]], &sine_[2][at[2]]},
            {&cosine_[0][at[0]], &cosine_[1][at[1]], &cosine_[2][at[2]]}});
    for (std::size_t n = 0; n < channels.size(); ++n) {
      columns.backward(columns.waves(static_cast<int>(n)), channels[n].mirror[last_],
                       array<Real>(half_, n) + column, stride);
    }
    column += Simd<Real>::kReals;
  });
}

template <class Real>
void Transform<Real>::filter(std::span<const Channel> channels, double magnitude, double scale,
                             const Symbol& symbol) {
  memory_.reserve(6 * array_bytes_);
  half_ = 0;
  rows_forward(channels, 1 / magnitude);
  move(to_second_, 0, channels.size());
  if (last_ == 2) middle_axis(channels, true);
  move(to_last_, 0, channels.size());
  last_axis(channels, symbol);
  move(to_last_, 1, channels.size());
  if (last_ == 2) middle_axis(channels, false);
  move(to_second_, 1, channels.size());
  rows_backward(channels, scale * magnitude / (rows_.gain() * columns_[0].gain() * columns_[1].gain()));
}

template class Transform<float>;
template class Transform<double>;

}  // namespace fvfeec::fourier
