#include "solvers/profile/wave_solver.hpp"

#include <algorithm>
#include <cmath>
#include <complex>

#include "solvers/profile/dense.hpp"

namespace fvfeec::profile {
namespace {

constexpr int kMostUnknowns = 6;

FVFEEC_INLINE Pack load_lanes(const double* from, const std::array<std::ptrdiff_t, kLanes>& offsets) {
  Pack lanes{};
#pragma GCC unroll 8
  for (int lane = 0; lane < kLanes; ++lane) lanes[lane] = from[offsets[lane]];
  return lanes;
}

}  // namespace

WaveSolver::WaveSolver(const Grid& grid, const Line& line, const Transform& transform, const Block& block,
                       const std::array<const Modes*, 3>& modes)
    : grid_(grid),
      line_(line),
      transform_(transform),
      unknowns_(block.form.unknowns()),
      modes_(modes),
      bands_(block.form),
      width_(line.is_complex() ? 2 : 1),
      lines_(transform.waves().plane(line.axis(), 0)),
      stride_(width_ * transform.waves().place_of(moved(lines_.lo, line.axis(), 1))),
      held_axis_(block.held_axis),
      group_axis_(held_axis_ >= 0 && line.spec().active_axes() == 3 ? 3 - line.axis() - held_axis_
                                                                    : line.axis()),
      groups_(lines_.extent(group_axis_)),
      batches_((lines_.plane(group_axis_, 0).size() + kLanes - 1) / kLanes),
      values_(width_ * bands_.rows().size()) {
  if (held_axis_ >= 0 && holds_.emplace(block, bands_, *modes[held_axis_]).count() == 0) holds_.reset();
}

WaveSolver::Batch WaveSolver::batch(int group, std::ptrdiff_t number) const {
  const Box lines = lines_.plane(group_axis_, lines_.lo[group_axis_] + group);
  const int count = static_cast<int>(std::min<std::ptrdiff_t>(kLanes, lines.size() - number * kLanes));
  Batch found{};
  found.factors = (group * batches_ + number) * bands_.factor_size();
  std::array<int, kLanes> held_modes{};
  for (int lane = 0; lane < kLanes; ++lane) {
    std::ptrdiff_t place = number * kLanes + std::min(lane, count - 1);
    for (int axis = 0; axis < 3; place /= lines.extent(axis++))
      found.waves[lane][axis] = lines.lo[axis] + static_cast<int>(place % lines.extent(axis));
    found.starts[lane] = width_ * transform_.waves().place_of(found.waves[lane]);
    if (holds_) held_modes[lane] = found.waves[lane][held_axis_];
  }
  if (holds_) found.shapes = holds_->shapes(std::span(held_modes).first(count));
  return found;
}

void WaveSolver::factor(Pack* memory) {
  factors_ = memory;
  if (holds_) capacitances_.assign(std::size_t{1} * groups_ * holds_->count() * holds_->count(), 0);
  for (int group = 0; group < groups_; ++group) {
    for (std::ptrdiff_t number = 0; number < batches_; ++number) {
      const Batch lanes = batch(group, number);
      WaveLanes waves;
      for (int axis = 0; axis < 3; ++axis) {
        for (int lane = 0; lane < kLanes && modes_[axis] != nullptr; ++lane) {
          waves.slope[axis][lane] = modes_[axis]->slope(lanes.waves[lane][axis]);
          waves.mean[axis][lane] = modes_[axis]->mean(lanes.waves[lane][axis]);
        }
      }
      bands_.factor(waves, factors_ + lanes.factors);
      if (holds_) holds_->add_response(bands_, factors_ + lanes.factors, lanes.shapes, capacitance(group));
    }
  }
  if (holds_) factor_holds();
}

void WaveSolver::factor_holds() {
  if (group_axis_ == line_.axis())
    grid_.comm().sum_and_max(capacitances_, static_cast<int>(capacitances_.size()));
  bool failed = false;
  for (int group = 0; group < groups_; ++group) failed = failed || !holds_->factor(capacitance(group));
  if (grid_.comm().any(failed)) holds_.reset();
}

template <class Visit>
void WaveSolver::for_each_value(const Visit& visit) {
  std::array<double*, kMostUnknowns> spectra{};
  for (std::size_t n = 0; n < unknowns_.size(); ++n) {
    if (unknowns_[n].component != Form::kAuxiliary) spectra[n] = transform_.spectrum(unknowns_[n].component);
  }
  Pack* value = values_.data();
  const int width = width_;
  const std::ptrdiff_t stride = stride_;
  for (const Bands::Row& row : bands_.rows()) {
    double* spectrum = spectra[row.unknown];
    for (int part = 0; part < width; ++part)
      visit(*value++, spectrum != nullptr ? spectrum + row.place * stride + part : nullptr);
  }
}

void WaveSolver::gather(const Batch& batch) {
  for_each_value([starts = batch.starts](Pack& value, const double* from)
                     FVFEEC_LAMBDA { value = from != nullptr ? load_lanes(from, starts) : Pack{}; });
}

void WaveSolver::scatter(const Batch& batch, bool add) {
  for_each_value([starts = batch.starts, add](Pack& value, double* to) FVFEEC_LAMBDA {
    if (to == nullptr) return;
    const Pack sum = add ? value + load_lanes(to, starts) : value;
    // From the last lane, so that one which repeats a wave is overwritten.
#pragma GCC unroll 8
    for (int lane = kLanes - 1; lane >= 0; --lane) to[starts[lane]] = sum[lane];
  });
}

// A staggered wave is i exp(i k x) at its own points, which the FFT takes for the nodes below them.
void WaveSolver::turn(const Batch& batch, bool back) {
  if (width_ == 1) return;
  std::array<std::array<Pack, 2>, kMostUnknowns> phases{};
  for (int n = 0; n < std::ssize(unknowns_); ++n) {
    for (int lane = 0; lane < kLanes; ++lane) {
      std::complex<double> phase = bands_.is_turned(n) ? std::complex<double>(0, 1) : 1;
      for (int axis = 0; axis < 3; ++axis) {
        if (!line_.is_fourier(axis) || !is_staggered(unknowns_[n].stagger, axis)) continue;
        const int wave = batch.waves[lane][axis];
        phase *= std::complex(-0.5 * line_.spec().spacing(axis) * modes_[axis]->slope(wave),
                              modes_[axis]->mean(wave));
      }
      phases[n][0][lane] = phase.real();
      phases[n][1][lane] = back ? phase.imag() : -phase.imag();
    }
  }
  Pack* value = values_.data();
  for (const Bands::Row& row : bands_.rows()) {
    const auto& [cosine, sine] = phases[row.unknown];
    const Pack real = cosine * value[0] - sine * value[1];
    value[1] = cosine * value[1] + sine * value[0];
    value[0] = real;
    value += 2;
  }
}

void WaveSolver::solve_batch(const Batch& batch) {
  if (width_ == 2) return bands_.solve_complex(factors_ + batch.factors, values_.data());
  bands_.solve<1>(factors_ + batch.factors, values_.data());
}

void WaveSolver::solve() {
  for (int group = 0; group < groups_; ++group) {
    std::vector<double> slip(holds_ ? width_ * holds_->count() : 0);
    for (std::ptrdiff_t number = 0; number < batches_; ++number) {
      const Batch lanes = batch(group, number);
      gather(lanes);
      turn(lanes, false);
      solve_batch(lanes);
      if (holds_) holds_->add_slip(lanes.shapes, width_, values_.data(), slip.data());
      turn(lanes, true);
      scatter(lanes, false);
    }
    if (holds_) stop_slip(group, slip);
  }
}

void WaveSolver::stop_slip(int group, std::vector<double>& slip) {
  if (group_axis_ == line_.axis()) grid_.comm().sum_and_max(slip, static_cast<int>(slip.size()));
  solve_positive(holds_->count(), width_, capacitance(group), slip.data());
  for (std::ptrdiff_t number = 0; number < batches_; ++number) {
    const Batch lanes = batch(group, number);
    std::ranges::fill(values_, Pack{});
    holds_->take_forces(lanes.shapes, width_, slip.data(), values_.data());
    solve_batch(lanes);
    turn(lanes, true);
    scatter(lanes, true);
  }
}

}  // namespace fvfeec::profile
