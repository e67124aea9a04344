#pragma once

#include <optional>

#include "solvers/profile/holds.hpp"
#include "solvers/profile/transform.hpp"

namespace fvfeec::profile {

/// Solves one block for all of this rank's waves, a few at a time.
class WaveSolver {
 public:
  /// `modes` are by axis. The block need not outlive this.
  WaveSolver(const Grid& grid, const Line& line, const Transform& transform, const Block& block,
             const std::array<const Modes*, 3>& modes);

  /// In packs.
  std::ptrdiff_t factor_size() const { return groups_ * batches_ * bands_.factor_size(); }
  /// Both are collective.
  void factor(Pack* memory);
  /// In the transform's spectrum.
  void solve();

 private:
  struct Batch {
    std::array<Index3, kLanes> waves;           ///< the last is repeated if there are too few
    std::array<std::ptrdiff_t, kLanes> starts;  ///< of their lines in a spectrum
    std::ptrdiff_t factors;                     ///< where they begin
    Holds::Shapes shapes;
  };

  Batch batch(int group, std::ptrdiff_t number) const;
  /// Calls `visit(Pack&, double*)` for each of `values_`, and where it belongs in the first line, if
  /// anywhere.
  template <class Visit>
  void for_each_value(const Visit& visit);
  void gather(const Batch& batch);
  void scatter(const Batch& batch, bool add);
  void turn(const Batch& batch, bool back);
  /// Solves for `values_`.
  void solve_batch(const Batch& batch);
  void factor_holds();
  void stop_slip(int group, std::vector<double>& slip);
  double* capacitance(int group) {
    return &capacitances_[std::size_t{1} * group * holds_->count() * holds_->count()];
  }

  const Grid& grid_;
  const Line& line_;
  const Transform& transform_;
  std::vector<Form::Unknown> unknowns_;
  std::array<const Modes*, 3> modes_;
  Bands bands_;
  int width_;
  Box lines_;
  std::ptrdiff_t stride_;  ///< along a line in a spectrum
  int held_axis_;
  /// Held points couple a group of waves. On a plane that is all of them, and otherwise those of one rank
  /// with one index along this axis.
  int group_axis_;
  int groups_;
  std::ptrdiff_t batches_;  ///< in a group
  Pack* factors_ = nullptr;
  std::vector<Pack> values_;
  std::optional<Holds> holds_;
  std::vector<double> capacitances_;
};

}  // namespace fvfeec::profile
