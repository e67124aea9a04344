#include "solvers/tension_survey.hpp"

#include <algorithm>
#include <cmath>

#include "solvers/sample.hpp"

namespace fvfeec {

TensionSurvey survey(const TensionOperator& matrix) {
  enum Entry {
    kCount,
    kDensity,
    kModulus,
    kViscosity,
    kField,
    kProducts = kField + 3,
    kSums = kProducts + 6
  };
  enum Extreme {
    kHeaviest = kSums,
    kLightest,
    kFastest,
    kLoudest,
    kHardest,
    kStickiest,
    kThickest,
    kThinnest,
    kEntries
  };
  const Grid& grid = matrix.density().grid();
  const double* density = matrix.density().data();
  const std::array field{matrix.field().x.data(), matrix.field().y.data(), matrix.field().z.data()};

  const double* modulus = matrix.modulus() != nullptr ? matrix.modulus()->data() : nullptr;

  const double* viscosity = matrix.viscosity() != nullptr ? matrix.viscosity()->data() : nullptr;
  const double spread = matrix.dt() * largest_wave_number_squared(grid);
  std::array<Pack, kEntries> lanes{};
  for_each_sampled_pack(grid, [&](std::ptrdiff_t at, PackMask inside) FVFEEC_LAMBDA {
    const auto read = [&](const double* array) FVFEEC_LAMBDA { return inside ? load(array + at) : Pack{}; };
    const Pack rho = read(density);
    const Pack volume = inside ? 1 / rho : Pack{};
    const std::array B{read(field[0]), read(field[1]), read(field[2])};
    lanes[kCount] += inside ? splat(1) : Pack{};
    lanes[kDensity] += rho;
    const Pack K = modulus != nullptr ? read(modulus) : Pack{};
    lanes[kModulus] += K;
#pragma GCC unroll 3
    for (int a = 0; a < 3; ++a) {
      lanes[kField + a] += B[a];
      lanes[kProducts + a] += B[a] * B[a];
      lanes[kProducts + 3 + a] += B[a] * B[(a + 1) % 3];
    }
    lanes[kHeaviest] = max(rho, lanes[kHeaviest]);
    lanes[kLightest] = max(volume, lanes[kLightest]);
    const Pack B2 = B[0] * B[0] + B[1] * B[1] + B[2] * B[2];
    lanes[kFastest] = max(B2 * volume, lanes[kFastest]);
    lanes[kLoudest] = max(K * volume, lanes[kLoudest]);
    lanes[kHardest] = max(K + B2, lanes[kHardest]);
    if (viscosity == nullptr) return;
    const Pack mu = read(viscosity);
    lanes[kViscosity] += mu;
    lanes[kStickiest] = max(mu * volume, lanes[kStickiest]);
    lanes[kThickest] = max(rho + spread * mu, lanes[kThickest]);
    lanes[kThinnest] = max(inside ? 1 / (rho + spread * mu) : Pack{}, lanes[kThinnest]);
  });
  std::array<double, kEntries> total{};
  for (int n = 0; n < kEntries; ++n) total[n] = n < kSums ? sum_of_lanes(lanes[n]) : max_of_lanes(lanes[n]);
  grid.comm().sum_and_max(total, kSums);

  const double dt = matrix.dt();
  TensionSurvey found;
  found.density = total[kDensity] / total[kCount];
  found.middle_density = std::sqrt(total[kHeaviest] / total[kLightest]);
  found.density_contrast = total[kHeaviest] * total[kLightest];
  found.most_tension = dt * dt * total[kFastest];
  found.modulus = dt * dt * total[kModulus] / total[kDensity];
  found.most_modulus = dt * dt * total[kLoudest];
  found.diffusion = matrix.diffusion();
  found.viscosity = dt * total[kViscosity] / total[kDensity];
  found.most_viscosity = dt * total[kStickiest];
  found.viscosity_contrast = std::max(total[kThickest] * total[kThinnest], 1.0);
  for (int a = 0; a < 3; ++a) {
    const int b = (a + 1) % 3;
    found.mean_field[a] = dt * total[kField + a] / total[kCount] / std::sqrt(found.density);
    found.tension[a][a] = dt * dt * total[kProducts + a] / total[kDensity];
    found.tension[a][b] = found.tension[b][a] = dt * dt * total[kProducts + 3 + a] / total[kDensity];
  }
  if (found.modulus > 0)
    found.modulus_contrast = dt * dt * total[kHardest] / (found.density * (found.modulus + found.trace()));
  return found;
}

double largest_wave_number_squared(const Grid& grid) {
  double sum = 0;
  for (int axis = 0; axis < 3; ++axis) sum += grid.metric().largest_wave_number_squared(axis);
  return sum;
}

int normal_mirror_sign(const GridSpec& spec, const TensionSurvey& found, int axis) {
  const bool crossing = 2 * found.tension[axis][axis] > found.trace() + found.modulus + found.viscosity;
  const bool open = spec.boundary[axis][0].traits().open && spec.boundary[axis][1].traits().open;
  return crossing == open ? -1 : 1;
}

}  // namespace fvfeec
