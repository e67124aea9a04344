#pragma once

#include <deque>
#include <memory>
#include <span>

#include "mesh/aligned_buffer.hpp"
#include "mesh/grid.hpp"
#include "solvers/fourier/transpose.hpp"
#include "solvers/profile/modes.hpp"

namespace fvfeec::profile {

/// One component of a packed vector.
struct Channel {
  Stagger stagger = kNode;
  std::array<const Modes*, 3> modes{};  ///< by axis
};

/// Between packed vectors and their waves across the profile, of which each rank gets whole lines.
class Transform {
 public:
  /// Each rank also gets all waves along the axis `whole`, unless that is negative. Collective.
  Transform(const Grid& grid, const Line& line, int whole);

  /// This rank's waves, by global index. A complex one takes two doubles.
  const Box& waves() const { return stages_.back().box; }
  double* spectrum(int component) const { return buffer(current_, component); }

  /// Takes the inner products of r with the modes, by volume. Collective.
  void forward(std::span<const Channel> channels, const double* r);
  /// Adds the modes up. Collective.
  void backward(std::span<const Channel> channels, double* z);

 private:
  using Plan = std::unique_ptr<void, void (*)(void*)>;
  /// A move to ranks that hold whole lines along an axis, and their transform, unless it is the profile's.
  struct Stage {
    int axis;
    int width;  ///< in doubles, of a point before the transform
    fourier::Transpose transpose;
    Box box;
    std::array<Plan, 2> plans;  ///< FFTW's, forward and backward
  };

  void plan(Stage& stage) const;
  double* buffer(int which, int component) const {
    return memory_.as<double>() + (3 * which + component) * pitch_;
  }
  void move(const Stage& stage, int source, int components);
  void transform(const Stage& stage, std::span<const Channel> channels, bool back);

  const Grid& grid_;
  const Line& line_;
  std::deque<Stage> stages_;
  std::ptrdiff_t pitch_ = 0;
  AlignedBuffer memory_;
  int current_ = 0;  ///< which of the two sets of buffers holds the values
};

}  // namespace fvfeec::profile
