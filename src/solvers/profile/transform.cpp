#include "solvers/profile/transform.hpp"

#include <fftw3.h>

#include "parallel/error.hpp"

namespace fvfeec::profile {
namespace {

/// A global box, cut along each axis. Ranks are numbered with x fastest.
struct Division {
  std::array<std::vector<int>, 3> cuts;

  int parts(int axis) const { return static_cast<int>(cuts[axis].size()) - 1; }

  Box operator()(int rank) const {
    Box box;
    for (int axis = 0; axis < 3; rank /= parts(axis++)) {
      box.lo[axis] = cuts[axis][rank % parts(axis)];
      box.hi[axis] = cuts[axis][rank % parts(axis) + 1];
    }
    return box;
  }

  /// Hands the ranks along an axis to the others but `spared`, a prime factor at a time.
  Division whole_along(int axis, int spared = -1) const {
    Division result = *this;
    const auto load = [&](int other) {
      return other == spared ? 0 : static_cast<double>(cuts[other].back()) / result.parts(other);
    };
    for (int left = parts(axis), factor = 2; left > 1;) {
      if (left % factor != 0) {
        ++factor;
        continue;
      }
      const int taker = load((axis + 1) % 3) > load((axis + 2) % 3) ? (axis + 1) % 3 : (axis + 2) % 3;
      const int takers = factor * result.parts(taker);
      result.cuts[taker].resize(takers + 1);
      for (int n = 0; n <= takers; ++n)
        result.cuts[taker][n] = static_cast<int>(std::int64_t{cuts[taker].back()} * n / takers);
      left /= factor;
    }
    result.cuts[axis] = {0, cuts[axis].back()};
    return result;
  }
};

void destroy(void* plan) { fftw_destroy_plan(static_cast<fftw_plan>(plan)); }

fftw_complex* as_complex(double* values) { return reinterpret_cast<fftw_complex*>(values); }

/// Points between two along an axis, and lines of those.
std::pair<int, int> inner_and_outer(const Box& box, int axis) {
  std::pair counts{1, 1};
  for (int other = 0; other < 3; ++other) {
    if (other != axis) (other < axis ? counts.first : counts.second) *= box.extent(other);
  }
  return counts;
}

}  // namespace

Transform::Transform(const Grid& grid, const Line& line, int whole) : grid_(grid), line_(line) {
  // Real modes come first, while the values are real.
  std::vector<int> order;
  for (const auto kind : {&Line::has_real_modes, &Line::is_fourier}) {
    for (int axis = 0; axis < 3; ++axis) {
      if ((line.*kind)(axis)) order.push_back(axis);
    }
  }
  order.push_back(line.axis());

  Division division{{grid.cuts(0), grid.cuts(1), grid.cuts(2)}};
  int width = 1;
  pitch_ = grid.box().size();
  for (const int axis : order) {
    Division next = division.whole_along(axis);
    if (axis == line.axis() && whole >= 0) next = next.whole_along(whole, axis);
    stages_.push_back({axis,
                       width,
                       fourier::Transpose(grid, division, next, width),
                       next(grid.comm().rank()),
                       {Plan(nullptr, destroy), Plan(nullptr, destroy)}});
    division = next;
    pitch_ = std::max(pitch_, width * stages_.back().box.size());
    if (width == 1 && line.is_fourier(axis)) {
      division.cuts[axis].back() = grid.spec().cells[axis] / 2 + 1;
      width = 2;
      pitch_ = std::max(pitch_, width * division(grid.comm().rank()).size());
    }
  }
  pitch_ = (pitch_ + 7) / 8 * 8;
  grid.comm().together([&] {
    memory_.reserve(6 * pitch_ * sizeof(double));
    for (Stage& stage : stages_) {
      if (line.is_fourier(stage.axis) && stage.box.size() > 0) plan(stage);
    }
  });
}

// FFTW_ESTIMATE makes every run do the same arithmetic.
void Transform::plan(Stage& stage) const {
  const auto [inner, outer] = inner_and_outer(stage.box, stage.axis);
  const int points = stage.box.extent(stage.axis);
  const int waves = stage.width == 1 ? points / 2 + 1 : points;
  const fftw_iodim along{points, inner, inner};
  const std::array<fftw_iodim, 2> to{{{outer, inner * points, inner * waves}, {inner, 1, 1}}};
  const std::array<fftw_iodim, 2> from{{{outer, inner * waves, inner * points}, {inner, 1, 1}}};
  double* first = buffer(0, 0);
  double* second = buffer(1, 0);
  if (stage.width == 1) {
    stage.plans[0].reset(
        fftw_plan_guru_dft_r2c(1, &along, 2, to.data(), first, as_complex(second), FFTW_ESTIMATE));
    stage.plans[1].reset(
        fftw_plan_guru_dft_c2r(1, &along, 2, from.data(), as_complex(first), second, FFTW_ESTIMATE));
  } else {
    for (const int back : {0, 1}) {
      stage.plans[back].reset(fftw_plan_guru_dft(1, &along, 2, to.data(), as_complex(first),
                                                 as_complex(second), back == 1 ? FFTW_BACKWARD : FFTW_FORWARD,
                                                 FFTW_ESTIMATE));
    }
  }
  if (!stage.plans[0] || !stage.plans[1])
    throw LibraryError("FFTW: no plan for length " + std::to_string(points));
}

void Transform::move(const Stage& stage, int source, int components) {
  if (!stage.transpose.needed()) return;
  const std::array<const double*, 3> from{spectrum(0), spectrum(1), spectrum(2)};
  current_ = 1 - current_;
  const std::array to{spectrum(0), spectrum(1), spectrum(2)};
  stage.transpose.move(source, std::span(from).first(components), std::span(to).first(components));
}

void Transform::transform(const Stage& stage, std::span<const Channel> channels, bool back) {
  if (stage.axis == line_.axis()) return;
  const auto [inner, outer] = inner_and_outer(stage.box, stage.axis);
  for (int c = 0; c < std::ssize(channels) && stage.box.size() > 0; ++c) {
    double* from = buffer(current_, c);
    double* to = buffer(1 - current_, c);
    if (const auto plan = static_cast<fftw_plan>(stage.plans[back ? 1 : 0].get())) {
      if (stage.width == 2) {
        fftw_execute_dft(plan, as_complex(from), as_complex(to));
      } else if (back) {
        fftw_execute_dft_c2r(plan, as_complex(from), to);
      } else {
        fftw_execute_dft_r2c(plan, from, as_complex(to));
      }
      continue;
    }
    const Channel& channel = channels[c];
    channel.modes[stage.axis]->transform(is_staggered(channel.stagger, stage.axis), back, inner, outer, from,
                                         to);
  }
  current_ = 1 - current_;
}

void Transform::forward(std::span<const Channel> channels, const double* r) {
  const Metric& metric = grid_.metric();
  const Box box = grid_.box();
  double scale = 1;
  for (int axis = 0; axis < 3; ++axis) scale /= line_.is_fourier(axis) ? grid_.spec().cells[axis] : 1;
  std::vector<double> along(box.hi[0]);
  for (int c = 0; c < std::ssize(channels); ++c) {
    const Stagger stagger = channels[c].stagger;
    for (int i = 0; i < box.hi[0]; ++i) along[i] = scale * metric.relative_volume(0, i, stagger);
    double* to = spectrum(c);
    for_each_index(box.plane(0, 0), [&](const Index3& at) {
      const double across =
          metric.relative_volume(1, at[1], stagger) * metric.relative_volume(2, at[2], stagger);
      for (const double volume : along) *to++ = across * volume * *r++;
    });
  }
  for (const Stage& stage : stages_) {
    move(stage, 0, static_cast<int>(channels.size()));
    transform(stage, channels, false);
  }
}

void Transform::backward(std::span<const Channel> channels, double* z) {
  for (auto stage = stages_.rbegin(); stage != stages_.rend(); ++stage) {
    transform(*stage, channels, true);
    move(*stage, 1, static_cast<int>(channels.size()));
  }
  const std::ptrdiff_t size = grid_.box().size();
  for (int c = 0; c < std::ssize(channels); ++c) std::copy_n(spectrum(c), size, z + c * size);
}

}  // namespace fvfeec::profile
