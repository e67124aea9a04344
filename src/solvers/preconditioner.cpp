#include "solvers/preconditioner.hpp"

#include <cmath>

#include "parallel/profile.hpp"
#include "solvers/nested/nested_inverse.hpp"
#include "solvers/profile/models/diffusion_model.hpp"
#include "solvers/profile/models/tension_model.hpp"
#include "solvers/profile/profile_inverse.hpp"

namespace fvfeec {

namespace {

/// Conjugate gradients can hardly do better.
constexpr double kTightest = 1e-13;
/// About how much of a compressive residual the acoustic solve leaves for the next velocity solve.
constexpr double kPastAcoustic = 3e-3;

}  // namespace

Preconditioner::Preconditioner(const Grid& grid, int components, const KrylovOptions& options,
                               Workspace& workspace)
    : grid_(grid), components_(components), options_(options), workspace_(workspace) {}

double Preconditioner::prepare(const LinearOperator& matrix, double loosest) {
  FVFEEC_PROFILE("ChoosePC");
  matrix_ = &matrix;
  diffusion_ = dynamic_cast<const DiffusionOperator*>(&matrix);
  tension_ = dynamic_cast<const TensionOperator*>(&matrix);
  stiffness_ = 0;
  double feedback = 0;
  if (diffusion_ != nullptr) {
    diffusion_survey_ = diffusion_->survey();
    feedback = stiffness_ = diffusion_survey_.most_stiffness;
  } else if (tension_ != nullptr) {
    tension_survey_ = survey(*tension_);
    const double k2 = largest_wave_number_squared(grid_);
    stiffness_ = k2 * tension_survey_.most_resistance();
    feedback = k2 * (tension_survey_.most_tension + tension_survey_.most_viscosity +
                     kPastAcoustic * tension_survey_.most_modulus);
  }
  double rtol = options_.rtol;
  if (!options_.rtol_given && matrix.feeds_residual_back() && rtol * feedback > 1)
    loosest = std::min(loosest, 1 / feedback);
  if (loosest < rtol) rtol = std::min(rtol, std::max(loosest, kTightest));

  chosen_ = Preconditioning::diagonal;
  if (options_.pc_type.empty() && diffusion_ != nullptr) prepare_diffusion(rtol);
  if (options_.pc_type.empty() && tension_ != nullptr) prepare_tension(rtol);
  // Some Krylov methods need a preconditioner that is linear to the last bit.
  single_ = options_.plain && single_precision_serves(stiffness_, rtol);
  return rtol;
}

template <class Model, class... Arguments>
void Preconditioner::settle_choice(const Choice& other, double rtol, const Arguments&... arguments) {
  chosen_ = options_.wanted.value_or(other.kind);
  const bool may_win = !options_.wanted && profile_may_win(grid_, components_, other);
  if (chosen_ != Preconditioning::profile && !may_win) return;
  if (profile_cost_) {
    // The last survey stands, and so do its factors, unless another system has taken their place.
    if (chosen_ != Preconditioning::profile && !profile_wins(grid_, *profile_cost_, other)) return;
    if (workspace_.profile_user == this) {
      chosen_ = Preconditioning::profile;
      return;
    }
  }
  const Model model(arguments...);
  const Choice profile = choose(grid_, model, components_, rtol);
  profile_cost_ = profile.cost;
  if (profile_wins(grid_, profile.cost, other)) chosen_ = Preconditioning::profile;
  if (chosen_ != Preconditioning::profile) return;
  workspace_.profile().prepare(model, profile.axis, profile.twice);
  workspace_.profile_user = this;
}

void Preconditioner::prepare_diffusion(double rtol) {
  const bool fft_fits = FourierInverse::fits(grid_.spec(), *diffusion_, components_);
  settle_choice<profile::DiffusionModel>(choose(grid_, diffusion_survey_, components_, fft_fits, rtol), rtol,
                                         grid_, *diffusion_, components_);
  if (chosen_ != Preconditioning::multigrid) return;
  FVFEEC_PROFILE("MultigridSetUp");
  if (grid_.is_mapped() && !weighted_) weighted_.emplace(grid_, components_).take(*diffusion_);
  for (int c = 0; c < components_; ++c) {
    if (c == std::ssize(multigrids_))
      multigrids_.push_back(std::make_unique<Multigrid>(grid_, diffusion_->stagger(c)));
    multigrids_[c]->prepare(*diffusion_, c);
  }
}

void Preconditioner::prepare_tension(double rtol) {
  Choice best = choose(grid_, tension_survey_, rtol);
  // It is linear only to single precision.
  if (options_.plain && NestedInverse::fits(*tension_)) {
    const Choice nested = choose_nested(grid_, tension_survey_, steepness(), rtol);
    if (nested.cost < best.cost) best = nested;
  }
  settle_choice<profile::TensionModel>(best, rtol, *tension_);
  // The solution's vector is free until the solve starts.
  if (chosen_ == Preconditioning::nested)
    workspace_.nested().prepare(*tension_, tension_survey_, workspace_.vector(1));
  if (chosen_ != Preconditioning::fft) return;
  two_transforms_ = second_transform_pays(grid_, tension_survey_, rtol);
  eddies_.emplace(*tension_, tension_survey_);
}

double Preconditioner::steepness() const {
  return tension_->gradients() != nullptr ? tension_->gradients()->steepness : 0;
}

void Preconditioner::aim_at(double reduction) {
  if (chosen_ == Preconditioning::nested && reduction < 1)
    workspace_.nested().set_error(nested_error(stiffness_, steepness(), reduction));
}

void Preconditioner::forget() {
  profile_cost_.reset();
  if (workspace_.profile_user == this) workspace_.profile_user = nullptr;
}

void Preconditioner::release() {
  for (const auto& multigrid : multigrids_) multigrid->release();
}

double Preconditioner::courant() const {
  const double k2 = largest_wave_number_squared(grid_);
  return k2 > 0 ? std::sqrt(stiffness_ / k2) / grid_.spec().smallest_spacing() : 0;
}

void Preconditioner::apply_tension_fft(const double* r, FourierInverse::Precision precision, double* z) {
  FourierInverse& inverse = workspace_.fourier();
  const double reference = two_transforms_ ? tension_survey_.middle_density : tension_survey_.density;
  const bool forces = eddies_->find_forces(r);
  if (forces) {
    std::copy_n(r, components_ * grid_.box().size(), z);
    eddies_->add_forces(z);
  }
  inverse.apply(tension_survey_, reference, precision, forces ? z : r, z);
  if (two_transforms_) {
    // With F the inverse for a uniform density, reference F keeps the waves that the field does not resist,
    // and those feel the true density: F + F reference^2 (1 / rho - 1 / reference) F is positive definite.
    tension_->add_density_defect(reference, r, z);
    eddies_->add_forces(z);
    inverse.apply(tension_survey_, reference, precision, z, z);
  }
  eddies_->stop_flow(z);
}

void Preconditioner::apply(const double* r, double magnitude, double* z) {
  const std::ptrdiff_t size = grid_.box().size();
  if (chosen_ == Preconditioning::diagonal)
    return matrix_->divide_by_diagonal(std::span(r, components_ * size), z);
  if (chosen_ == Preconditioning::fft) {
    FVFEEC_PROFILE("FourierInverse");
    const FourierInverse::Precision precision{single_ && std::isnormal(magnitude), magnitude};
    if (diffusion_ != nullptr) {
      workspace_.fourier().apply(*diffusion_, diffusion_survey_, components_, precision, r, z);
    } else {
      apply_tension_fft(r, precision, z);
    }
  } else if (chosen_ == Preconditioning::nested) {
    workspace_.nested().apply(r, magnitude, z);
  } else if (chosen_ == Preconditioning::profile) {
    workspace_.profile().apply(r, z);
  } else {
    FVFEEC_PROFILE("MultigridCycle");
    if (weighted_) {
      // The cycle reads r at a point for the last time when it writes z there.
      std::copy_n(r, size, z);
      weighted_->weigh(z);
      r = z;
    }
    for (int c = 0; c < components_; ++c) multigrids_[c]->apply(r + c * size, z + c * size);
  }
  matrix_->clear_given(z);
}

}  // namespace fvfeec
