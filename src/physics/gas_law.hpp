#pragma once

#include <cmath>

#include "kernel/pack.hpp"
#include "physics/gas.hpp"

namespace fvfeec {

/// The ideal gas: the only code that knows gamma. Arguments are numbers, fields or expressions, and what
/// does not depend on them comes back as a number, which costs a kernel nothing. Energies are internal ones,
/// per volume.
class IdealGas {
 public:
  explicit IdealGas(const Gas& gas)
      : gamma_(gas.gamma),
        index_(gas.isothermal ? 1 : gas.gamma),
        energy_per_pressure_(1 / (gas.gamma - 1)),
        cv_(gas.cv) {}

  template <class Density, class Pressure>
  FVFEEC_INLINE auto energy(const Density& /*rho*/, const Pressure& p) const {
    return energy_per_pressure_ * p;
  }
  template <class Density, class Energy>
  FVFEEC_INLINE auto pressure(const Density& /*rho*/, const Energy& e) const {
    return (gamma_ - 1) * e;
  }
  template <class Density, class Pressure>
  FVFEEC_INLINE auto enthalpy(const Density& rho, const Pressure& p) const {
    return energy(rho, p) + p;
  }
  /// de/dp at constant density.
  template <class Density, class Pressure>
  FVFEEC_INLINE auto energy_per_pressure(const Density& /*rho*/, const Pressure& /*p*/) const {
    return energy_per_pressure_;
  }
  /// Its inverse.
  template <class Density, class Pressure>
  FVFEEC_INLINE auto pressure_per_energy(const Density& /*rho*/, const Pressure& /*p*/) const {
    return gamma_ - 1;
  }
  /// d ln p / d ln rho along an adiabat, or an isotherm if the gas keeps to that.
  template <class Density, class Pressure>
  FVFEEC_INLINE auto adiabatic_index(const Density& /*rho*/, const Pressure& /*p*/) const {
    return index_;
  }
  /// The density times the square of the sound speed.
  template <class Density, class Pressure>
  FVFEEC_INLINE auto modulus(const Density& /*rho*/, const Pressure& p) const {
    return index_ * p;
  }
  template <class Density, class Pressure>
  FVFEEC_INLINE auto sound_speed(const Density& rho, const Pressure& p) const {
    using std::sqrt;
    return sqrt(modulus(rho, p) / rho);
  }
  template <class Density, class Pressure>
  FVFEEC_INLINE auto temperature(const Density& rho, const Pressure& p) const {
    return p / (constant() * rho);
  }
  template <class Density, class Temperature>
  FVFEEC_INLINE auto energy_at(const Density& rho, const Temperature& T) const {
    return cv_ * rho * T;
  }

  template <class Density, class Temperature>
  FVFEEC_INLINE auto pressure_at(const Density& rho, const Temperature& T) const {
    return constant() * rho * T;
  }
  bool is_isothermal() const { return index_ != gamma_; }
  /// R in p = rho R T.
  double constant() const { return (gamma_ - 1) * cv_; }
  /// The specific heats.
  double cv() const { return cv_; }
  double cp() const { return gamma_ * cv_; }

 private:
  double gamma_;
  double index_;
  double energy_per_pressure_;
  double cv_;
};

/// The law that the terms are compiled for. Another is a class with the same functions.
using GasLaw = IdealGas;

}  // namespace fvfeec
