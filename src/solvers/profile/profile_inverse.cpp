#include "solvers/profile/profile_inverse.hpp"

#include <algorithm>

#include "parallel/profile.hpp"

namespace fvfeec {

const profile::Modes* ProfileInverse::modes_of(int axis, profile::Family family) {
  const GridSpec& spec = grid_.spec();
  if (axis == line_->axis() || !spec.active(axis)) return nullptr;
  family.dual = family.dual && axis < static_cast<int>(spec.coordinates);
  for (int end = 0; end < 2; ++end)
    family.given[end] = family.given[end] || (family.dual && spec.boundary[axis][end].traits().is_axis);
  const std::pair key{axis, family};
  if (!modes_.contains(key))
    grid_.comm().together([&] { modes_.try_emplace(key, *line_, metric_, axis, family); });
  return &modes_.at(key);
}

void ProfileInverse::prepare(const profile::Model& model, int axis, bool twice) {
  FVFEEC_PROFILE("ProfileSetUp");
  std::vector<double> signature = model.signature();
  if (!signature.empty() && signature == signature_ && line_->axis() == axis) return;
  signature_.clear();
  line_ = lines_[axis] ? &*lines_[axis] : &lines_[axis].emplace(grid_.spec(), metric_, axis);
  profile::Averaged averaged = model.along(*line_, twice);
  const int whole = grid_.spec().active_axes() == 3 ? averaged.blocks[0].held_axis : -1;
  transform_ = &transforms_.try_emplace({axis, whole}, grid_, *line_, whole).first->second;
  defect_ = std::move(averaged.defect);
  first_pass_.resize(defect_.size());
  units_ = std::move(averaged.units);
  apart_ = std::move(averaged.apart);
  channels_.clear();
  solvers_.clear();
  std::ptrdiff_t size = 0;
  for (const profile::Block& block : averaged.blocks) {
    std::array<const profile::Modes*, 3> modes{};
    for (int a = 0; a < 3; ++a) modes[a] = modes_of(a, block.families[a]);
    for (const profile::Form::Unknown& unknown : block.form.unknowns()) {
      if (unknown.component == profile::Form::kAuxiliary) continue;
      if (unknown.component >= std::ssize(channels_)) channels_.resize(unknown.component + 1);
      channels_[unknown.component] = {unknown.stagger, modes};
    }
    size += solvers_.emplace_back(grid_, *line_, *transform_, block, modes).factor_size();
  }
  factors_.reserve(size * sizeof(Pack));
  Pack* memory = factors_.as<Pack>();
  for (profile::WaveSolver& solver : solvers_) {
    solver.factor(memory);
    memory += solver.factor_size();
  }
  signature_ = std::move(signature);
}

void ProfileInverse::invert_blocks(const double* r, double* z) {
  transform_->forward(channels_, r);
  for (profile::WaveSolver& solver : solvers_) solver.solve();
  transform_->backward(channels_, z);
}

void ProfileInverse::apply(const double* r, double* z) {
  FVFEEC_PROFILE("ProfileInverse");
  const auto change_units = [&] {
    for (const auto& [index, factor] : units_) z[index] *= factor;
  };
  const bool copies = !units_.empty() || !apart_.empty();
  if (copies) {
    std::copy_n(r, channels_.size() * grid_.box().size(), z);
    change_units();
    for (const profile::Slot& slot : apart_) z[slot.index] = 0;
  }
  const double* source = copies ? z : r;
  if (!defect_.empty()) {
    double* first = first_pass_.data();
    invert_blocks(source, first);
    for (std::size_t n = 0; n < defect_.size(); ++n) first[n] = source[n] + defect_[n] * first[n];
    source = first;
  }
  invert_blocks(source, z);
  change_units();
  for (const auto& [index, factor] : apart_) z[index] = factor * r[index];
}

}  // namespace fvfeec
