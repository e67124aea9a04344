#pragma once

#include <cstdint>
#include <vector>

#include "solvers/profile/line.hpp"

namespace fvfeec::profile {

/// A product of the numbers that a difference and a mean are for one wave, as powers along each axis.
struct Symbol {
  std::array<std::uint8_t, 3> slopes{};
  std::array<std::uint8_t, 3> means{};

  bool operator==(const Symbol&) const = default;
};

/// The signs with which a staggered quantity continues beyond the two sides of the profile axis.
using Mirror = std::array<double, 2>;

/// A quantity that is linear in the unknowns, for any one wave across the profile. Along the profile axis it
/// is a true stencil. Along the others, a difference takes a node's mode to its staggered mode, and a mean
/// turns that by a quarter of a period, as a cosine into a sine.
class Stencil {
 public:
  struct Tap {
    int unknown;
    int offset;  ///< of the unknown's index from the quantity's
    Symbol symbol;
    unsigned turns;  ///< a bit for each axis along which it has a factor i
    Profile values;
  };

  /// Zero.
  Stencil(const Line& line, Stagger stagger) : line_(&line), stagger_(stagger) {}
  /// An unknown itself.
  Stencil(const Line& line, Stagger stagger, int unknown, unsigned turns);

  const Line& line() const { return *line_; }
  Stagger stagger() const { return stagger_; }
  const std::vector<Tap>& taps() const { return taps_; }

  /// The D of mesh/metric.hpp.
  Stencil difference(int axis, const Mirror& mirror = {}) const;
  /// The difference over the length.
  Stencil derivative(int axis, const Mirror& mirror = {}) const;
  Stencil mean(int axis, Weights weights, const Mirror& mirror = {}) const;
  Stencil transposed_mean(int axis, Weights weights, const Mirror& mirror = {}) const;
  Stencil times_kappa(int component) const { return line_->kappa(component, stagger_) * *this; }
  Stencil over_kappa(int component) const { return line_->inverse_kappa(component, stagger_) * *this; }

  friend Stencil operator*(const Profile& factor, Stencil stencil);
  friend Stencil operator*(double factor, Stencil stencil);
  friend Stencil operator+(Stencil first, Stencil second);
  friend Stencil operator-(Stencil first, Stencil second) {
    return std::move(first) + -1 * std::move(second);
  }

 private:
  /// Half a cell along the profile axis, with these weights of the values below and above.
  Stencil between(Profile below, Profile above, const Mirror& mirror) const;
  Stencil slope_across(int axis) const;
  void add(Tap tap);

  const Line* line_;
  Stagger stagger_;
  std::vector<Tap> taps_;
};

/// The three components of a vector.
using Stencils = std::array<Stencil, 3>;

template <class Make>
Stencils for_each_axis(const Make& make) {
  return {make(0), make(1), make(2)};
}

/// Of a vector whose components are staggered along their own axes if it needs `mirror`.
Stencil divergence(const Stencils& vector, const Mirror& mirror = {});
Stencils curl(const Stencils& vector, const Mirror& mirror = {});

}  // namespace fvfeec::profile
