#include "solvers/preconditioner.hpp"

#include <cmath>

#include "parallel/error.hpp"
#include "parallel/profile.hpp"
#include "solvers/fourier/fourier_inverse.hpp"

namespace fvfeec {

Preconditioner::Preconditioner(const Grid& grid, std::string system, int components,
                               std::optional<Preconditioning> wanted, Workspace& workspace)
    : grid_(grid),
      system_(std::move(system)),
      components_(components),
      wanted_(wanted),
      workspace_(workspace) {}

void Preconditioner::refuse(const std::string& why) const {
  throw InputError("-" + system_ + "_pc_type " +
                   std::string(kPreconditioningNames[static_cast<int>(chosen_)]) + " " + why +
                   ". Leave the option out for the automatic choice.");
}

void Preconditioner::prepare(const LinearOperator& matrix, double rtol, bool exact) {
  FVFEEC_PROFILE("ChoosePC");
  matrix_ = &matrix;
  diffusion_ = dynamic_cast<const DiffusionOperator*>(&matrix);
  tension_ = dynamic_cast<const TensionOperator*>(&matrix);
  chosen_ = wanted_.value_or(Preconditioning::diagonal);
  if (diffusion_ != nullptr) {
    prepare_diffusion(rtol);
  } else if (tension_ != nullptr) {
    prepare_tension(rtol);
  } else if (chosen_ != Preconditioning::diagonal) {
    refuse("does not serve this system");
  }
  single_ = !exact && single_precision_serves(stiffness_, rtol);
}

void Preconditioner::prepare_diffusion(double rtol) {
  diffusion_survey_ = diffusion_->survey();
  stiffness_ = diffusion_survey_.most_stiffness;
  const bool fft_fits = FourierInverse::fits(grid_.spec(), *diffusion_, components_);
  if (!wanted_) chosen_ = choose(grid_, diffusion_survey_, fft_fits, rtol);
  if (chosen_ == Preconditioning::fft && !fft_fits) refuse("does not serve these boundaries");
  if (chosen_ != Preconditioning::multigrid) return;
  FVFEEC_PROFILE("MultigridSetUp");
  for (int c = 0; c < components_; ++c) {
    if (c == std::ssize(multigrids_))
      multigrids_.push_back(std::make_unique<Multigrid>(grid_, diffusion_->stagger(c)));
    multigrids_[c]->prepare(*diffusion_, c);
  }
}

void Preconditioner::prepare_tension(double rtol) {
  tension_survey_ = survey(*tension_);
  stiffness_ = largest_wave_number_squared(grid_) * tension_survey_.most_tension;
  if (!wanted_) chosen_ = choose(grid_, tension_survey_, rtol);
  if (chosen_ == Preconditioning::multigrid) refuse("does not serve this system");
}

void Preconditioner::release() {
  for (const auto& multigrid : multigrids_) multigrid->release();
}

double Preconditioner::courant() const {
  const double k2 = largest_wave_number_squared(grid_);
  return k2 > 0 ? std::sqrt(stiffness_ / k2) / grid_.spec().smallest_spacing() : 0;
}

void Preconditioner::apply(const double* r, double magnitude, double* z) {
  switch (chosen_) {
    case Preconditioning::diagonal:
      return matrix_->divide_by_diagonal(std::span(r, components_ * grid_.box().size()), z);
    case Preconditioning::fft: {
      FVFEEC_PROFILE("FourierInverse");
      const FourierInverse::Precision precision{single_ && std::isnormal(magnitude), magnitude};
      if (diffusion_ != nullptr) {
        workspace_.fourier().apply(*diffusion_, diffusion_survey_, components_, precision, r, z);
      } else {
        workspace_.fourier().apply(tension_survey_, precision, r, z);
      }
      break;
    }
    case Preconditioning::multigrid: {
      FVFEEC_PROFILE("MultigridCycle");
      const std::ptrdiff_t size = grid_.box().size();
      for (int c = 0; c < components_; ++c) multigrids_[c]->apply(r + c * size, z + c * size);
      break;
    }
  }
  matrix_->clear_given(z);
}

}  // namespace fvfeec
