#include "physics/gas_law.hpp"

#include <gtest/gtest.h>

namespace fvfeec::test {

// These hold for any law, so they are the first test of a new one.
TEST(GasLaw, IsConsistent) {
  const GasLaw law({.gamma = 1.4, .cv = 2.5});
  constexpr double kStep = 1e-6;
  for (const auto& [rho, p] : {std::pair{1.0, 1.0}, {1e-3, 7e5}, {40.0, 2e-4}}) {
    const double e = law.energy(rho, p);
    EXPECT_NEAR(law.pressure(rho, e) / p, 1, 1e-14);
    EXPECT_NEAR(law.energy_at(rho, law.temperature(rho, p)) / e, 1, 1e-14);
    EXPECT_NEAR((law.energy(rho, p * (1 + kStep)) - e) / (p * kStep), law.energy_per_pressure(rho, p), 1e-5);
    EXPECT_NEAR(law.energy_per_pressure(rho, p) * law.pressure_per_energy(rho, p), 1, 1e-14);
    // Along an adiabat, de = (e + p) d rho / rho.
    const double squeezed = law.pressure(rho * (1 + kStep), e + (e + p) * kStep);
    EXPECT_NEAR((squeezed - p) / (kStep * law.modulus(rho, p)), 1, 1e-5);
    EXPECT_NEAR(law.adiabatic_index(rho, p) * p / law.modulus(rho, p), 1, 1e-14);
    EXPECT_NEAR(rho * std::pow(law.sound_speed(rho, p), 2) / law.modulus(rho, p), 1, 1e-14);
  }
}

}  // namespace fvfeec::test
