#include "solvers/nested/iteration.hpp"

#include <utility>

#include "solvers/nested/stencils.hpp"

namespace fvfeec::nested {

using fourier::unrolled;

/// The parts of a step, each on one slab.
template <int D, Multiplies Where>
class Pass {
 public:
  explicit Pass(const Iteration& vectors)
      : vectors_(vectors), system_(vectors.system_), slabs_(system_.slabs), size_(slabs_.grid().box().hi) {}

  void run(Chebyshev::Weights weights, bool upwards) const {
    const int count = size_[D - 1];
    const int ahead = upwards ? 1 : -1;
    const auto within = [count](int k, int below, int above) { return -below <= k && k < count + above; };
    // Slab k is finished in this turn. Each part is as far ahead of it as the next one needs.
    for (int k = upwards ? -3 : count + 3; upwards ? k < count : k >= 0; k += ahead) {
      const int face = upwards ? k + 1 : k - 2;
      const int node = upwards ? k + 1 : k;
      if (within(k + 2 * ahead, 1, 2)) induce(k + 2 * ahead);
      if (within(face, 1, 1)) find_change(face);
      if (within(k + ahead, 1, 1)) find_current(k + ahead);
      if (within(node, 0, 1)) compress(node);
      if (within(k, 0, 0)) unrolled<3>([&](int c) FVFEEC_LAMBDA { update(k, c, weights); });
    }
  }

 private:
  FVFEEC_INLINE float* slab(float* array, int k) const { return array + k * length_; }
  template <int N>
  FVFEEC_INLINE float* slab(const Iteration::Ring<N>& ring, int k) const {
    return slab(ring.first, static_cast<int>(static_cast<unsigned>(k + 2 * N) % N));
  }
  template <class Array>
  FVFEEC_INLINE Components slab(const std::array<Array, 3>& v, int k) const {
    return {slab(v[0], k), slab(v[1], k), slab(v[2], k)};
  }
  template <class Array>
  FVFEEC_INLINE Nearby nearby(const Array& array, int k) const {
    return {slab(array, k - 1), slab(array, k), slab(array, k + 1)};
  }
  template <class Array>
  FVFEEC_INLINE NearbyVector nearby(const std::array<Array, 3>& v, int k) const {
    return {nearby(v[0], k), nearby(v[1], k), nearby(v[2], k)};
  }

  /// Calls `row(indices)` for each row of slab k, and what that returns for each register in it. Rows reach
  /// this far `below` and `above` the box, but not beyond a side.
  template <class Row>
  FVFEEC_INLINE void for_each_place(int k, int below, int above, const Row& row) const {
    const Grid& grid = slabs_.grid();
    const int first = D == 3 && grid.neighbour(1, 0) != MPI_PROC_NULL ? -below : 0;
    const int end = D == 3 ? size_[1] + (grid.neighbour(1, 1) != MPI_PROC_NULL ? above : 0) : 1;
    const std::ptrdiff_t pitch = slabs_.pitch();
    for (int j = first; j < end; ++j) {
      const auto body = row(D == 3 ? Index3{0, j, k} : Index3{0, k, 0});
      for (std::ptrdiff_t i = -Slabs::kGhosts; i < pitch - Slabs::kGhosts; i += kWidth)
        body(Place<D>{j * pitch + i, pitch}, i);
    }
  }

  /// Stores M times `value(place, component)`.
  template <class Value>
  FVFEEC_INLINE void store_within_sides(int k, int above, const Components out, const Value& value) const {
    const float* along = system_.along[0].at(0);
    const float* across = system_.across[0].at(0);
    for_each_place(k, 1, above, [&](const Index3& row) FVFEEC_LAMBDA {
      const auto factor = [&](int axis, int c) FVFEEC_LAMBDA {
        return *(axis == c ? system_.along : system_.across)[axis].at(row[axis]);
      };
      const std::array mask{factor(1, 0) * factor(2, 0), factor(1, 1) * factor(2, 1),
                            factor(1, 2) * factor(2, 2)};
      return [&, mask](Place<D> at, std::ptrdiff_t i) FVFEEC_LAMBDA {
        const std::array values{value(at, 0), value(at, 1), value(at, 2)};
        unrolled<3>([&](int c) FVFEEC_LAMBDA {
          store(mask[c] * load((c == 0 ? along : across) + i) * values[c], out[c] + at.offset);
        });
      };
    });
  }

  void induce(int k) const {
    const NearbyVector v = nearby(vectors_.solution, k);
    const NearbyVector B = nearby(system_.field, k);
    store_within_sides(k, 2, slab(vectors_.electric_, k),
                       [&](Place<D> at, int c) FVFEEC_LAMBDA { return cross<Where, false>(at, v, B, c); });
  }

  void compress(int k) const {
    const NearbyVector v = nearby(vectors_.solution, k);
    const float* modulus = slab(system_.modulus, k);
    const float* along_x = system_.widening[0].at(0);
    float* out = slab(vectors_.pressure_, k);
    for_each_place(k, 0, 1, [&](const Index3& row) FVFEEC_LAMBDA {
      return [&, y = *system_.widening[1].at(row[1]), z = *system_.widening[2].at(row[2])](
                 Place<D> at, std::ptrdiff_t i) FVFEEC_LAMBDA {
        const auto rise = [&](int a) FVFEEC_LAMBDA { return at(v[a]) - at(v[a], step(a, -1)); };
        Floats expansion = load(along_x + i) * rise(0) + y * rise(1);
        if constexpr (D == 3) expansion += z * rise(2);
        store(-load(modulus + at.offset) * expansion, out + at.offset);
      };
    });
  }

  void find_change(int k) const {
    const NearbyVector E = nearby(vectors_.electric_, k);
    const Components out = slab(vectors_.change_, k);
    const std::array slope = system_.slope;
    for_each_place(k, 1, 1, [&](const Index3& /*row*/) FVFEEC_LAMBDA {
      return [&](Place<D> at, std::ptrdiff_t /*i*/) FVFEEC_LAMBDA {
        const std::array values{curl(at, E, slope, 0, 1), curl(at, E, slope, 1, 1), curl(at, E, slope, 2, 1)};
        unrolled<3>([&](int c) FVFEEC_LAMBDA { store(values[c], out[c] + at.offset); });
      };
    });
  }

  void find_current(int k) const {
    const NearbyVector change = nearby(vectors_.change_, k);
    const std::array slope = system_.slope;
    store_within_sides(k, 1, slab(vectors_.current_, k),
                       [&](Place<D> at, int c) FVFEEC_LAMBDA { return curl(at, change, slope, c, -1); });
  }

  /// Puts the next solution in the place of the earlier one.
  FVFEEC_INLINE void update(int k, int c, Chebyshev::Weights weights) const {
    const auto of_change = static_cast<float>(weights.of_change);
    const auto of_residual = static_cast<float>(weights.of_residual);
    const NearbyVector J = nearby(vectors_.current_, k);
    const NearbyVector B = nearby(system_.field, k);
    const Nearby pressure = nearby(vectors_.pressure_, k);
    const float* mobility = slab(system_.mobility[c], k);
    const float* source = slab(vectors_.source[c], k);
    const float* solution = slab(vectors_.solution[c], k);
    float* other = slab(vectors_.earlier[c], k);
    for_each_place(k, 0, 0, [&](const Index3& row) FVFEEC_LAMBDA {
      const float* widening = system_.widening[c].at(row[c]);
      return [&, widening, lower = widening[0], upper = widening[1]](Place<D> at,
                                                                     std::ptrdiff_t i) FVFEEC_LAMBDA {
        Floats force = cross<Where, true>(at, J, B, c);
        if (c == 0)
          force -= load(widening + i + 1) * at(pressure, step(c, 1)) - load(widening + i) * at(pressure);
        if (c > 0 && c < D) force -= upper * at(pressure, step(c, 1)) - lower * at(pressure);
        const Floats v = load(solution + at.offset);
        const Floats residual = load(source + at.offset) - v + load(mobility + at.offset) * force;
        store(v + of_change * (v - load(other + at.offset)) + of_residual * residual, other + at.offset);
      };
    });
  }

  const Iteration& vectors_;
  const System& system_;
  const Slabs& slabs_;
  Index3 size_;
  std::ptrdiff_t length_ = slabs_.slab_length();
};

Iteration::Iteration(System& system)
    : source(take_components(system.slabs)),
      solution(take_components(system.slabs)),
      earlier(take_components(system.slabs)),
      system_(system),
      electric_(take_rings<2>(system.slabs)),
      change_(take_rings<2>(system.slabs)),
      current_(take_rings<3>(system.slabs)),
      pressure_(system.slabs) {}

void Iteration::advance(Chebyshev::Weights weights, bool upwards) {
  const auto run = [&]<int D>() {
    switch (system_.multiplies) {
      case Multiplies::on_faces:
        return Pass<D, Multiplies::on_faces>(*this).run(weights, upwards);
      case Multiplies::on_nodes:
        return Pass<D, Multiplies::on_nodes>(*this).run(weights, upwards);
      default:
        return Pass<D, Multiplies::on_edges>(*this).run(weights, upwards);
    }
  };
  system_.slabs.axis() == 1 ? run.operator()<2>() : run.operator()<3>();
  std::swap(solution, earlier);
}

}  // namespace fvfeec::nested
