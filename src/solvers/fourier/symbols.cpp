#include "solvers/fourier/symbols.hpp"

#include "solvers/fourier/lanes.hpp"

namespace fvfeec::fourier {
namespace {

template <class Real>
using Lanes = typename Simd<Real>::Lanes;
template <class Real>
using Vector = std::array<Lanes<Real>, 3>;

template <class Real>
FVFEEC_INLINE Lanes<Real> all(double value) {
  return static_cast<Real>(value) - Lanes<Real>{};
}

/// For a uniform field, component a of C P u is v_a (g_a . B) - B_a (g_a . v), where v_b = cos_b u_b and
/// g_ab = derivative_b cos_c, with c the third axis. This is entry (i, j) of the sum of its squares, on v.
template <class Real>
FVFEEC_INLINE Lanes<Real> tension_entry(const std::array<Vector<Real>, 3>& T,
                                        const std::array<Vector<Real>, 3>& g, int i, int j) {
  const auto along = [&](int a, int row) FVFEEC_LAMBDA {
    return T[row][(a + 1) % 3] * g[a][(a + 1) % 3] + T[row][(a + 2) % 3] * g[a][(a + 2) % 3];
  };
  if (i != j) {
    const int k = 3 - i - j;
    return T[k][k] * g[k][i] * g[k][j] - along(i, i) * g[i][j] - along(j, j) * g[j][i];
  }
  const int b = (i + 1) % 3;
  const int c = (i + 2) % 3;
  return g[i][b] * along(i, b) + g[i][c] * along(i, c) + T[b][b] * g[b][i] * g[b][i] +
         T[c][c] * g[c][i] * g[c][i];
}

/// By L D L^T, which unlike Cramer's rule keeps the soft modes of a stiff matrix.
template <int M, class Real, class Entry>
FVFEEC_INLINE void solve(const Entry& entry, Vector<Real>& u) {
  const auto d0 = 1 / entry(0, 0);
  const auto l10 = entry(1, 0) * d0;
  const auto d1 = 1 / (entry(1, 1) - l10 * entry(1, 0));
  u[1] -= l10 * u[0];
  if constexpr (M == 3) {
    const auto l20 = entry(2, 0) * d0;
    const auto reduced = entry(2, 1) - l20 * entry(1, 0);
    const auto l21 = reduced * d1;
    u[2] = (u[2] - l20 * u[0] - l21 * u[1]) / (entry(2, 2) - l20 * entry(2, 0) - l21 * reduced);
    u[1] = u[1] * d1 - l21 * u[2];
    u[0] = u[0] * d0 - l10 * u[1] - l20 * u[2];
  } else {
    u[1] *= d1;
    u[0] = u[0] * d0 - l10 * u[1];
  }
}

template <int M, int Last, class Real>
void invert_tension_column(const Waves<Real> waves, const Tension& tension) {
  using S = Simd<Real>;
  // In units of the first spacing, which keeps any system of units within the range of Real.
  const double unit = tension.inverse_spacing[0] > 0 ? tension.inverse_spacing[0] : 1;
  std::array<Vector<Real>, 3> T;
  Vector<Real> slope;
  unrolled<3>([&](int a) FVFEEC_LAMBDA {
    slope[a] = all<Real>(2 * tension.inverse_spacing[a] / unit);
    unrolled<3>([&](int b) FVFEEC_LAMBDA {
      T[a][b] = all<Real>(tension.tensor[std::min(a, b)][std::max(a, b)] * unit * unit);
    });
  });
  const Lanes<Real> modulus = all<Real>((tension.modulus + tension.viscosity / 3) * unit * unit);
  const Lanes<Real> viscosity = all<Real>(tension.viscosity * unit * unit);
  const Lanes<Real> diffusion = all<Real>(tension.diffusion * unit * unit);
  const bool diffuses = tension.diffusion > 0;
  Vector<Real> sine{S::load(waves.sine[0]), *waves.sine[1] - Lanes<Real>{}, *waves.sine[2] - Lanes<Real>{}};
  Vector<Real> cosine{S::load(waves.cosine[0]), *waves.cosine[1] - Lanes<Real>{},
                      *waves.cosine[2] - Lanes<Real>{}};
  if constexpr (Last == 1) cosine[2] = all<Real>(1);

  for (int n = 0; n < waves.count; ++n) {
    sine[Last] = waves.sine[Last][n] - Lanes<Real>{};
    cosine[Last] = waves.cosine[Last][n] - Lanes<Real>{};
    Vector<Real> k;
    unrolled<3>([&](int a) FVFEEC_LAMBDA { k[a] = slope[a] * sine[a]; });
    // A change of B has no divergence, so R is a number.
    Lanes<Real> kept = all<Real>(1);
    const Lanes<Real> k2 = k[0] * k[0] + k[1] * k[1] + k[2] * k[2];
    if (diffuses) kept = 1 / (1 + diffusion * k2);
    std::array<Vector<Real>, 3> g;
    unrolled<3>([&](int a) FVFEEC_LAMBDA {
      unrolled<3>([&](int b) FVFEEC_LAMBDA { g[a][b] = a == b ? Lanes<Real>{} : k[b] * cosine[3 - a - b]; });
    });
    // Each component sits half a cell along its own axis. With that phase taken out, the symbol is real.
    Vector<Real> u{};
    unrolled<M>([&](int a) FVFEEC_LAMBDA {
      u[a] = S::load(waves.component[a] + n * S::kReals);
      if (a <= Last) u[a] = cosine[a] * u[a] + sine[a] * S::turn(u[a]);
    });
    solve<M, Real>(
        [&](int i, int j) FVFEEC_LAMBDA {
          const auto entry =
              kept * cosine[i] * cosine[j] * tension_entry<Real>(T, g, i, j) + modulus * k[i] * k[j];
          return i == j ? 1 + viscosity * k2 + entry : entry;
        },
        u);
    unrolled<M>([&](int a) FVFEEC_LAMBDA {
      if (a <= Last) u[a] = cosine[a] * u[a] - sine[a] * S::turn(u[a]);
      S::store(u[a], waves.component[a] + n * S::kReals);
    });
  }
}

}  // namespace

template <class Real>
void invert_diffusion(const Waves<Real>& waves, int components, const Real3& stiffness) {
  using S = Simd<Real>;
  const int other = 3 - waves.axis;
  const auto first = S::load(waves.sine[0]);
  const auto fixed = all<Real>(1 + stiffness[other] * *waves.sine[other] * *waves.sine[other]) +
                     all<Real>(stiffness[0]) * first * first;
  const auto along = static_cast<Real>(stiffness[waves.axis]);
  const Real* sine = waves.sine[waves.axis];
  for (int c = 0; c < components; ++c) {
    Real* wave = waves.component[c];
    for (int n = 0, count = waves.count; n < count; ++n, wave += S::kReals) {
      S::store(S::load(wave) / (fixed + along * sine[n] * sine[n]), wave);
    }
  }
}

template <class Real>
void invert_tension(const Waves<Real>& waves, int components, const Tension& tension) {
  if (waves.axis == 1) {
    (components == 2 ? invert_tension_column<2, 1, Real> : invert_tension_column<3, 1, Real>)(waves, tension);
  } else {
    (components == 2 ? invert_tension_column<2, 2, Real> : invert_tension_column<3, 2, Real>)(waves, tension);
  }
}

template void invert_diffusion(const Waves<float>&, int, const Real3&);
template void invert_diffusion(const Waves<double>&, int, const Real3&);
template void invert_tension(const Waves<float>&, int, const Tension&);
template void invert_tension(const Waves<double>&, int, const Tension&);

}  // namespace fvfeec::fourier
