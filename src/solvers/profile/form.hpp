#pragma once

#include "solvers/profile/stencil.hpp"

namespace fvfeec::profile {

/// A quadratic form in a few unknowns along the profile, as a function of the wave across it.
class Form {
 public:
  /// An unknown that is none of the operator's. The form is negative in it, and it is eliminated.
  static constexpr int kAuxiliary = -1;

  struct Unknown {
    int component;
    Stagger stagger;
    std::array<bool, 2> given{};  ///< at its point nearest to each side of the profile axis
  };
  enum class Kind {
    plain,
    diffused,  ///< over 1 + sum of spread slope^2
    optional,  ///< left out for a wave that it would make indefinite
  };
  /// What a term is multiplied by for each wave.
  struct Factor {
    Symbol symbol;
    Kind kind;

    bool operator==(const Factor&) const = default;
  };
  /// At each index n: factor values[n] conj(first[n]) second[n + shift], and its conjugate.
  struct Term {
    int first;
    int second;
    int shift;
    Factor factor;
    bool imaginary;
    Profile values;
  };

  /// With `real`, complex waves are treated as real modes are.
  Form(const Line& line, bool real) : line_(&line), real_(real) {}

  /// Whether it is the mean of itself and its mirror image along an axis. Terms that turn a mode then vanish.
  bool is_mirrored(int axis) const {
    return line_->has_real_modes(axis) || (real_ && line_->is_fourier(axis));
  }

  /// `turns` are those of the stencils that it is to be multiplied by.
  Stencil add_unknown(const Unknown& unknown, unsigned turns = 0);
  /// Each adds a sum over the points, by volume. A weight lives where its stencils do.
  void add_square(const Profile& weight, const Stencil& stencil, Kind kind = Kind::plain);
  void add_product(const Profile& weight, const Stencil& first, const Stencil& second,
                   Kind kind = Kind::plain);

  const Line& line() const { return *line_; }
  const std::vector<Unknown>& unknowns() const { return unknowns_; }
  const std::vector<Term>& terms() const { return terms_; }

  Real3 spread{};

 private:
  void add_pair(const Profile& weight, double scale, const Stencil::Tap& first, const Stencil::Tap& second,
                Kind kind);

  const Line* line_;
  bool real_;
  std::vector<Unknown> unknowns_;
  std::vector<Term> terms_;
};

}  // namespace fvfeec::profile
