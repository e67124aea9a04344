#pragma once

#include <array>

#include "physics/gas_law.hpp"
#include "sides/condition.hpp"

namespace fvfeec {

/// Along the two axes that lie in a side.
using Tangential = std::array<double, 2>;

/// Changes of the gas's pressure and of the tangential field, or of what carries them out of the box: the
/// outward speed U, and the flux w = U B - B_n u of that field.
struct Ports {
  double gas = 0;
  Tangential field{};
};

/// A number for each kind of wave.
struct ByWave {
  double fast = 0;
  double slow = 0;
  double alfven = 0;
};

/// In waves that only leave, dU = yield dp + cross . dw, and dB = resistance dw - cross dp.
struct Dashpot {
  double yield = 0;
  Tangential cross{};
  std::array<Tangential, 2> resistance{};

  double crossed(const Tangential& flux) const { return cross[0] * flux[0] + cross[1] * flux[1]; }
  double speed(double dp, const Tangential& dw) const { return yield * dp + crossed(dw); }
  double field(int n, double dp, const Tangential& dw) const {
    return resistance[n][0] * dw[0] + resistance[n][1] * dw[1] - cross[n] * dp;
  }
};

/// The tangential field half a cell inside a node of a side, or `depth` cells further.
Tangential field_inside(const FaceField& B, const Side& side, const Index3& node, int depth = 0);

/// What decides the waves at one place.
struct Medium {
  double rho = 0;
  double p = 0;
  double normal_field = 0;  ///< outwards
  Tangential field{};

  /// At a node of a side, or `depth` cells inside it. The tangential field lies half a cell further in.
  static Medium at(const State& state, const Side& side, const Index3& node, int depth = 0);
};

/// The linear waves along the normal, at one node of a side. With x = (dp / (rho a), dB / sqrt(rho)) and
/// y = (a dU, dw / sqrt(rho)) their equations are symmetric, and a wave of speed c leaves if y = c x.
class LocalWaves {
 public:
  LocalWaves(const GasLaw& law, const Medium& medium) : LocalWaves(law, medium, medium) {}
  /// Those of a mean, in which a shock between the two media is exactly one wave.
  LocalWaves(const GasLaw& law, const Medium& first, const Medium& second);

  /// From 1 where the field runs along the side to 0 where it crosses it.
  double grazing() const;

  /// `mobility` adds a speed per rise of the total pressure, times the density.
  Dashpot dashpot(double mobility) const;
  /// y - c x, which is zero in waves that leave.
  ByWave entering(const Ports& state, const Ports& flow) const;
  /// The U and w that have these parts of y.
  Ports flow_of(const ByWave& parts) const;
  /// The w of an outward speed and a tangential velocity.
  Tangential flux_of(double outward, const Tangential& velocity) const;

  double rho;
  double sound;
  double normal_field = 0;  ///< outwards
  Tangential field{};
  ByWave speeds;
  double fastest = 0;  ///< the fast speed across the field

 private:
  ByWave parts_of(double of_gas, const Tangential& of_field) const;

  Tangential along_{1, 0};  ///< the direction of the tangential field
  double cosine_ = 1;       ///< the gas's part in a fast wave
  double sine_ = 0;
  ByWave leaving_;  ///< the speeds, kept from zero
};

}  // namespace fvfeec
