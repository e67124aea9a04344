#pragma once

#include <array>
#include <valarray>

#include "mesh/metric.hpp"

namespace fvfeec::profile {

/// A value for each node along the profile axis, or for each point half a cell above one.
using Profile = std::valarray<double>;

/// Whether an axis can be transformed by complex waves. Any other has real modes.
inline bool has_waves(const GridSpec& spec, int axis) {
  return spec.periodic(axis) && Metric::is_plain(spec, axis);
}

/// The metric as the profile inverse sees it: exact along the profile axis, and a mean along the others.
class Line {
 public:
  /// `metric` counts from the first node of the box.
  Line(const GridSpec& spec, const Metric& metric, int axis);

  const GridSpec& spec() const { return spec_; }
  int axis() const { return axis_; }
  int count() const { return spec_.count(axis_); }
  bool has_sides() const { return !spec_.periodic(axis_); }
  SideTraits traits(int end) const { return spec_.boundary[axis_][end].traits(); }
  /// The index of the points of a stagger that lie nearest to a side.
  int outermost(int end, Stagger stagger) const { return end * (spec_.count(axis_, stagger) - 1); }
  bool is_fourier(int other) const {
    return other != axis_ && spec_.active(other) && has_waves(spec_, other);
  }
  bool has_real_modes(int other) const { return other != axis_ && spec_.active(other) && !is_fourier(other); }
  bool is_complex() const { return is_fourier(0) || is_fourier(1) || is_fourier(2); }

  Profile constant(double value) const { return Profile(value, count()); }
  const Profile& scale(Scale scale, Stagger stagger) const {
    return of(stagger).columns[Metric::column(scale)];
  }
  const Profile& weight(Weights weights, int end, Stagger stagger, bool transposed = false) const {
    return of(stagger).columns[Metric::column(weights, end, transposed)];
  }
  /// As `Grid::shares`.
  const Profile& shares(Stagger stagger) const { return of(stagger).shares; }
  const Profile& kappa(int component, Stagger stagger) const { return of(stagger).kappa[component]; }
  const Profile& inverse_kappa(int component, Stagger stagger) const {
    return of(stagger).inverse_kappa[component];
  }
  const Profile& inverse_lever(int component, Stagger stagger) const {
    return of(stagger).inverse_lever[component];
  }
  const Profile& arm(int component, Stagger stagger) const { return of(stagger).arm[component]; }
  /// Along one of the other axes.
  double mean_area(int other) const { return mean_area_[other]; }

  /// The mean along `axis` of a coefficient that lives at `from`, and is even about the sides.
  Profile mean(const Profile& values, Stagger from, int axis, Weights weights = Weights::volume,
               bool transposed = false) const;

 private:
  struct Points {
    std::array<Profile, Metric::kColumns> columns;
    Profile shares;
    std::array<Profile, 3> kappa;
    std::array<Profile, 3> inverse_kappa;
    std::array<Profile, 3> inverse_lever;
    std::array<Profile, 3> arm;
  };

  const Points& of(Stagger stagger) const { return points_[is_staggered(stagger, axis_) ? 1 : 0]; }
  void describe(const Metric& metric, Stagger stagger, Points& points) const;

  const GridSpec& spec_;
  int axis_;
  Real3 mean_area_{};
  std::array<Points, 2> points_;
};

}  // namespace fvfeec::profile
