#pragma once

namespace fvfeec {

/// The weights of Chebyshev's iteration, for eigenvalues within `radius` of `centre`. Its first step is the
/// residual over the centre.
class Chebyshev {
 public:
  /// How much of the last change, and of the residual, a later step adds.
  struct Weights {
    double of_change;
    double of_residual;
  };

  Chebyshev(double centre, double radius) : centre_(centre), radius_(radius), ratio_(radius / centre) {}

  Weights next() {
    const double last = ratio_;
    ratio_ = 1 / (2 * centre_ / radius_ - last);
    return {ratio_ * last, 2 * ratio_ / radius_};
  }

 private:
  double centre_;
  double radius_;
  double ratio_;
};

}  // namespace fvfeec
