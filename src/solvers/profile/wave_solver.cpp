#include "solvers/profile/wave_solver.hpp"

#include <algorithm>
#include <cmath>
#include <complex>

#include "solvers/profile/dense.hpp"

namespace fvfeec::profile {
namespace {

/// Columns of an inverse that are found at once.
constexpr int kColumns = 4;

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
      batches_((lines_.size() + kLanes - 1) / kLanes),
      stride_(width_ * transform.waves().place_of(moved(lines_.lo, line.axis(), 1))),
      values_((block.holds.empty() ? width_ : kColumns) * bands_.rows().size()) {
  const int across = holding_axis(line.spec(), line.axis());
  for (const Hold& hold : block.holds) {
    const int row = bands_.row_of(hold.unknown, hold.place);
    if (row < 0) continue;
    const Stagger stagger = unknowns_[hold.unknown].stagger;
    const Layer layer{hold.across, is_staggered(stagger, across)};
    const int number = static_cast<int>(std::ranges::find(layers_, layer) - layers_.begin());
    if (number == std::ssize(layers_)) layers_.push_back(layer);
    const double share = modes[across]->shares(layer.second)[hold.across] * line.shares(stagger)[hold.place];
    held_.push_back({row, number, 1 / (hold.drag * share)});
  }
  std::ranges::stable_sort(held_, {}, &Held::row);
}

WaveSolver::Batch WaveSolver::batch(std::ptrdiff_t number) const {
  Batch found{};
  found.count = static_cast<int>(std::min<std::ptrdiff_t>(kLanes, lines_.size() - number * kLanes));
  for (int lane = 0; lane < kLanes; ++lane) {
    std::ptrdiff_t place = number * kLanes + std::min(lane, found.count - 1);
    for (int axis = 0; axis < 3; place /= lines_.extent(axis++))
      found.waves[lane][axis] = lines_.lo[axis] + static_cast<int>(place % lines_.extent(axis));
    found.starts[lane] = width_ * transform_.waves().place_of(found.waves[lane]);
  }
  return found;
}

void WaveSolver::factor(Pack* memory) {
  factors_ = memory;
  for (std::ptrdiff_t number = 0; number < batches_; ++number) {
    const Batch lanes = batch(number);
    WaveLanes waves;
    for (int axis = 0; axis < 3; ++axis) {
      for (int lane = 0; lane < kLanes && modes_[axis] != nullptr; ++lane) {
        waves.slope[axis][lane] = modes_[axis]->slope[lanes.waves[lane][axis]];
        waves.mean[axis][lane] = modes_[axis]->mean[lanes.waves[lane][axis]];
      }
    }
    bands_.factor(waves, memory + number * bands_.factor_size());
  }
  if (!held_.empty()) factor_holds();
}

std::vector<Pack> WaveSolver::shapes_of(const Batch& batch) const {
  const int across = holding_axis(line_.spec(), line_.axis());
  const std::size_t count = line_.spec().count(across);
  std::vector<Pack> shapes(layers_.size());
  for (std::size_t n = 0; n < layers_.size(); ++n) {
    const auto [index, staggered] = layers_[n];
    for (int lane = 0; lane < batch.count; ++lane)
      shapes[n][lane] = modes_[across]->shapes(staggered)[index + count * batch.waves[lane][across]];
  }
  return shapes;
}

void WaveSolver::factor_holds() {
  const std::size_t count = held_.size();
  capacitance_.assign(count * count, 0);
  for (std::ptrdiff_t number = 0; number < batches_; ++number) {
    const std::vector<Pack> shapes = shapes_of(batch(number));
    for (std::size_t first = 0, end = 0; first < count; first = end) {
      // By symmetry, only the rows from the first held one on are needed.
      const int top = held_[first].row;
      std::fill(values_.begin() + kColumns * top, values_.end(), Pack{});
      std::array<int, kColumns> rows{};
      for (int column = 0; column < kColumns && end < count; ++column) {
        rows[column] = held_[end].row;
        values_[kColumns * rows[column] + column] = splat(1);
        while (end < count && held_[end].row == rows[column]) ++end;
      }
      bands_.solve<kColumns>(factors(number), values_.data(), top);
      for (std::size_t n = first, column = 0; n < end; ++n) {
        if (held_[n].row != rows[column]) ++column;
        for (std::size_t m = n; m < count; ++m) {
          capacitance_[m + n * count] += sum_of_lanes(shapes[held_[n].layer] * shapes[held_[m].layer] *
                                                      values_[kColumns * held_[m].row + column]);
        }
      }
    }
  }
  grid_.comm().sum_and_max(capacitance_, static_cast<int>(capacitance_.size()));
  constexpr double kRoundOff = 1e-13;
  for (std::size_t n = 0; n < count; ++n)
    capacitance_[n * (count + 1)] = (1 + kRoundOff) * capacitance_[n * (count + 1)] + held_[n].give;
  if (grid_.comm().any(!factor_positive(static_cast<int>(count), capacitance_.data()))) held_.clear();
}

void WaveSolver::gather(const Batch& batch) {
  Pack* value = values_.data();
  for (const Bands::Row& row : bands_.rows()) {
    const int component = unknowns_[row.unknown].component;
    for (int part = 0; part < width_; ++part) {
      Pack lanes{};
      if (component != Form::kAuxiliary) {
        const double* from = transform_.spectrum(component) + row.place * stride_ + part;
#pragma GCC unroll 8
        for (int lane = 0; lane < kLanes; ++lane) lanes[lane] = from[batch.starts[lane]];
      }
      *value++ = lanes;
    }
  }
}

void WaveSolver::scatter(const Batch& batch, bool add) const {
  const Pack* value = values_.data();
  for (const Bands::Row& row : bands_.rows()) {
    const int component = unknowns_[row.unknown].component;
    for (int part = 0; part < width_; ++part, ++value) {
      if (component == Form::kAuxiliary) continue;
      double* to = transform_.spectrum(component) + row.place * stride_ + part;
      for (int lane = 0; lane < batch.count; ++lane)
        to[batch.starts[lane]] = (*value)[lane] + (add ? to[batch.starts[lane]] : 0);
    }
  }
}

// A staggered wave is i exp(i k x) at its own points, which the FFT takes for the nodes below them.
void WaveSolver::turn(const Batch& batch, bool back) {
  std::array<std::array<Pack, 2>, 6> phases{};
  for (int n = 0; n < std::ssize(unknowns_); ++n) {
    for (int lane = 0; lane < kLanes; ++lane) {
      std::complex<double> phase = bands_.is_turned(n) ? std::complex<double>(0, 1) : 1;
      for (int axis = 0; axis < 3; ++axis) {
        if (!line_.is_fourier(axis) || !is_staggered(unknowns_[n].stagger, axis)) continue;
        const int wave = batch.waves[lane][axis];
        phase *= std::complex(-0.5 * line_.spec().spacing(axis) * modes_[axis]->slope[wave],
                              modes_[axis]->mean[wave]);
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

void WaveSolver::solve() {
  std::vector<double> slip(held_.size());
  for (std::ptrdiff_t number = 0; number < batches_; ++number) {
    const Batch lanes = batch(number);
    gather(lanes);
    if (width_ == 2) {
      turn(lanes, false);
      bands_.solve_complex(factors(number), values_.data());
      turn(lanes, true);
    } else {
      bands_.solve<1>(factors(number), values_.data());
    }
    scatter(lanes, false);
    if (held_.empty()) continue;
    const std::vector<Pack> shapes = shapes_of(lanes);
    for (std::size_t n = 0; n < held_.size(); ++n)
      slip[n] += sum_of_lanes(shapes[held_[n].layer] * values_[held_[n].row]);
  }
  if (!held_.empty()) stop_slip(slip);
}

void WaveSolver::stop_slip(std::vector<double>& slip) {
  const int count = static_cast<int>(slip.size());
  grid_.comm().sum_and_max(slip, count);
  solve_positive(count, capacitance_.data(), slip.data());
  for (std::ptrdiff_t number = 0; number < batches_; ++number) {
    const Batch lanes = batch(number);
    const std::vector<Pack> shapes = shapes_of(lanes);
    std::fill_n(values_.begin(), bands_.rows().size(), Pack{});
    for (int n = 0; n < count; ++n) values_[held_[n].row] -= slip[n] * shapes[held_[n].layer];
    bands_.solve<1>(factors(number), values_.data());
    scatter(lanes, true);
  }
}

}  // namespace fvfeec::profile
