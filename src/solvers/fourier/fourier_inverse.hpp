#pragma once

#include <optional>

#include "solvers/fourier/transform.hpp"
#include "solvers/tension_survey.hpp"

namespace fvfeec {

/// The exact inverse of an operator with its coefficients replaced by their means, by FFT.
class FourierInverse {
 public:
  /// How the caller wants the arithmetic done.
  struct Precision {
    bool single = false;
    double magnitude = 1;  ///< of the residual
  };

  explicit FourierInverse(const Grid& grid);

  /// Whether the boundaries at the two ends of each axis are mirrors of one kind.
  static bool fits(const GridSpec& spec, const DiffusionOperator& matrix, int components);

  /// Both are collective, and r may be z. Where the boundaries do not fit, all are taken for even mirrors.
  void apply(const DiffusionOperator& matrix, const DiffusionOperator::Survey& found, int components,
             Precision precision, const double* r, double* z);
  void apply(const TensionSurvey& found, double density, Precision precision, const double* r, double* z);

 private:
  template <class Symbol>
  void filter(std::span<const fourier::Channel> channels, Precision precision, double scale,
              const Symbol& symbol);

  const Grid& grid_;
  std::array<fourier::Period, 3> periods_;
  AlignedBuffer memory_;
  std::vector<double> missed_;
  std::optional<fourier::Transform<float>> single_;
  std::optional<fourier::Transform<double>> double_;
};

}  // namespace fvfeec
