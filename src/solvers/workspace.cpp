#include "solvers/workspace.hpp"

#include <map>

#include "solvers/fourier/fourier_inverse.hpp"
#include "solvers/nested/nested_inverse.hpp"
#include "solvers/profile/profile_inverse.hpp"

namespace fvfeec {

std::shared_ptr<Workspace> Workspace::of(const Grid& grid) {
  static std::map<const Grid*, std::weak_ptr<Workspace>> known;
  std::erase_if(known, [](const auto& entry) { return entry.second.expired(); });
  std::shared_ptr<Workspace> workspace = known[&grid].lock();
  if (!workspace) known[&grid] = workspace = std::make_shared<Workspace>(grid);
  return workspace;
}

Workspace::Workspace(const Grid& grid) : grid_(grid) {}

Workspace::~Workspace() = default;

double* Workspace::vector(int number) {
  // Vectors that began at the same place in a page would compete for the same few cache sets.
  constexpr std::ptrdiff_t kPage = 512;
  constexpr std::ptrdiff_t kSkew = 104;
  const std::ptrdiff_t pitch = (kMostComponents * grid_.box().size() + kPage - 1) / kPage * kPage + kSkew;
  vectors_.reserve(kVectors * pitch * sizeof(double));
  return vectors_.as<double>() + number * pitch;
}

FourierInverse& Workspace::fourier() {
  if (!fourier_) fourier_ = std::make_unique<FourierInverse>(grid_);
  return *fourier_;
}

NestedInverse& Workspace::nested() {
  if (!nested_) nested_ = std::make_unique<NestedInverse>(grid_);
  return *nested_;
}

void Workspace::discard_nested() { nested_.reset(); }

ProfileInverse& Workspace::profile() {
  if (!profile_) profile_ = std::make_unique<ProfileInverse>(grid_);
  return *profile_;
}

}  // namespace fvfeec
