#pragma once

#include "terms/sources/source_term.hpp"

namespace fvfeec {

/// The Coriolis force -2 rho Omega x u. It is explicit, and leaves the total energy alone.
class Rotation : public SourceTerm {
 public:
  explicit Rotation(const Real3& omega) : omega_(omega) {}

  void add_rates(const GasLaw& law, SourceRates& rates) const override;
  void add_explicit(const Flow& flow, double dt, Conserved& out) override;

 private:
  /// What the force makes of u in `dt`, with a layer of ghosts. It is antisymmetric in the kinetic energy.
  /// Collective.
  EdgeField turn(const NodeField& rho, const EdgeField& u, double dt) const;

  Real3 omega_;
};

}  // namespace fvfeec
