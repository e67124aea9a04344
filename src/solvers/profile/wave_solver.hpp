#pragma once

#include "solvers/profile/bands.hpp"
#include "solvers/profile/model.hpp"
#include "solvers/profile/transform.hpp"

namespace fvfeec::profile {

/// Solves one block for all of this rank's waves, a few at a time.
///
/// Points on the sides across the profile are held by Woodbury's formula: with F the inverse without them,
/// and C the map to their values, the inverse is F - F C^T (C F C^T + 1 / drag)^-1 C F.
class WaveSolver {
 public:
  /// `modes` are by axis. The block need not outlive this.
  WaveSolver(const Grid& grid, const Line& line, const Transform& transform, const Block& block,
             const std::array<const Modes*, 3>& modes);

  /// In packs.
  std::ptrdiff_t factor_size() const { return batches_ * bands_.factor_size(); }
  /// Both are collective.
  void factor(Pack* memory);
  /// In the transform's spectrum.
  void solve();

 private:
  struct Batch {
    int count;  ///< of waves. Further lanes repeat the last
    std::array<Index3, kLanes> waves;
    std::array<std::ptrdiff_t, kLanes> starts;  ///< of their lines in a spectrum
  };
  struct Held {
    int row;
    int layer;    ///< in `layers_`
    double give;  ///< 1 / drag, by volume
  };
  /// Points at one index across the profile.
  using Layer = std::pair<int, bool>;

  Batch batch(std::ptrdiff_t number) const;
  const Pack* factors(std::ptrdiff_t number) const { return factors_ + number * bands_.factor_size(); }
  void gather(const Batch& batch);
  void scatter(const Batch& batch, bool add) const;
  void turn(const Batch& batch, bool back);
  /// The values of a batch's modes in each layer.
  std::vector<Pack> shapes_of(const Batch& batch) const;
  void factor_holds();
  void stop_slip(std::vector<double>& slip);

  const Grid& grid_;
  const Line& line_;
  const Transform& transform_;
  std::vector<Form::Unknown> unknowns_;
  std::array<const Modes*, 3> modes_;
  Bands bands_;
  int width_;
  Box lines_;
  std::ptrdiff_t batches_;
  std::ptrdiff_t stride_;  ///< along a line in a spectrum
  const Pack* factors_ = nullptr;
  std::vector<Pack> values_;
  std::vector<Layer> layers_;
  std::vector<Held> held_;  ///< by row
  std::vector<double> capacitance_;
};

}  // namespace fvfeec::profile
