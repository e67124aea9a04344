#pragma once

#include <cstdint>

#include "solvers/multigrid/layout.hpp"

namespace fvfeec::multigrid {

/// Linear interpolation from a level to the next finer one, and its transpose. Sources need their ghosts.
class Transfer {
 public:
  Transfer(const Layout& fine, const Layout& coarse);

  void add_interpolated(const double* coarse, double* fine) const;
  void restrict_points(const double* fine, double* coarse) const;
  /// The weights of the coarse edges along an axis, which give a linear function the energy that it has on
  /// the fine ones.
  void restrict_edges(int axis, const double* fine, double* coarse) const;

 private:
  /// Along one axis, target n is the sum over m of weight[m][n] times source first[n] + m.
  struct Taps {
    int count = 0;
    std::vector<std::int64_t> first;
    std::array<std::vector<double>, 3> weight;

    void append(int source, const std::array<double, 3>& weights);
    void pad();
  };
  using AllTaps = std::array<const Taps*, 3>;

  void find_taps(int axis);
  template <bool Interpolating>
  void carry(const AllTaps& taps, const Layout& from, const double* source, const Layout& to,
             double* target) const;

  const Layout& fine_;
  const Layout& coarse_;
  std::array<Taps, 3> interpolation_;
  std::array<Taps, 3> points_;
  std::array<Taps, 3> edges_;
  mutable std::vector<double> row_;
};

}  // namespace fvfeec::multigrid
