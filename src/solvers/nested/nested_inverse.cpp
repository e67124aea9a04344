#include "solvers/nested/nested_inverse.hpp"

#include <cmath>

#include "kernel/arithmetic.hpp"
#include "parallel/profile.hpp"
#include "solvers/nested/bound.hpp"

namespace fvfeec {
namespace {

/// The tails of a solution fall below the range of a float, where some processors are a hundred times slower.
class FlushToZero {
 public:
#if defined(__SSE2__)
  FlushToZero() { _MM_SET_FLUSH_ZERO_MODE(_MM_FLUSH_ZERO_ON); }
  ~FlushToZero() { _MM_SET_FLUSH_ZERO_MODE(before_); }

 private:
  unsigned before_ = _MM_GET_FLUSH_ZERO_MODE();
#endif
};

}  // namespace

bool NestedInverse::fits(const TensionOperator& matrix) {
  const Grid& grid = matrix.density().grid();
  const GridSpec& spec = grid.spec();
  for (int axis = 0; axis < 3; ++axis) {
    for (const Boundary& side : spec.boundary[axis]) {
      const SideTraits traits = side.traits();
      if (!spec.periodic(axis) && !(traits.conducting && (traits.impermeable || traits.holds_gas)))
        return false;
    }
  }
  return !grid.is_mapped() && spec.active_axes() > 1 && matrix.diffusion() == 0 &&
         matrix.viscosity() == nullptr && !matrix.may_brake();
}

void NestedInverse::prepare(const TensionOperator& matrix, const TensionSurvey& found, double* scratch) {
  FVFEEC_PROFILE("NestedSetUp");
  density_ = found.middle_density;
  const double most = nested::largest_eigenvalue(matrix);
  centre_ = 0.5 * (most + 1);
  radius_ = 0.5 * (most - 1);
  system_.take(matrix, density_, scratch);
}

void NestedInverse::set_error(double error) {
  // A field that is not finite fails the solve in any case.
  constexpr double kMostDegree = 1e5;
  const double degree = std::acosh(1 / error) / std::acosh(centre_ / radius_);
  // An odd degree is positive beyond the interval too.
  degree_ = degree < kMostDegree ? static_cast<int>(std::ceil(degree)) | 1 : 1;
}

void NestedInverse::iterate() {
  [[maybe_unused]] const FlushToZero flush;
  Chebyshev chebyshev(centre_, radius_);
  for (int n = 1; n < degree_; ++n) {
    system_.slabs.fill_ghosts(iteration_.solution);
    iteration_.advance(chebyshev.next(), n % 2 == 0);
  }
}

void NestedInverse::apply(const double* r, double magnitude, double* z) {
  FVFEEC_PROFILE("NestedInverse");
  using nested::Floats;
  const Grid& grid = system_.slabs.grid();
  const int length = grid.box().hi[0];
  // A power of two changes no bit, so the answer does not depend on the order of the norm's sum.
  const double typical = magnitude / std::sqrt(grid.spec().cell_count());
  const double unit = std::isnormal(typical) ? std::ldexp(1.0, std::ilogb(typical)) : 1;
  const auto for_each_row = [&](const auto& visit) {
    for (int c = 0; c < 3; ++c) {
      system_.slabs.for_each_row(
          [&](std::ptrdiff_t row, const Index3& at) { visit(c, row, packed_index(grid, c, at)); });
    }
  };
  const auto first = static_cast<float>(1 / centre_);
  for_each_row([&](int c, std::ptrdiff_t row, std::ptrdiff_t slot) {
    nested::narrow(length, 1 / unit, r + slot, iteration_.source[c] + row,
                   [&](Floats value, int n) FVFEEC_LAMBDA {
                     const Floats source = nested::load(system_.mobility[c] + row + n) * value;
                     nested::store(first * source, iteration_.solution[c] + row + n);
                     nested::store(Floats{}, iteration_.earlier[c] + row + n);
                     return source;
                   });
  });
  iterate();
  for_each_row([&](int c, std::ptrdiff_t row, std::ptrdiff_t slot) {
    fourier::widen(length, unit / density_, iteration_.solution[c] + row, z + slot);
  });
}

}  // namespace fvfeec
