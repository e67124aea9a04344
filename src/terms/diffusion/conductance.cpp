#include "terms/diffusion/conductance.hpp"

#include "derham/complex.hpp"
#include "kernel/loop.hpp"
#include "mesh/halo.hpp"

namespace fvfeec {
namespace {

/// (a - b) / ln(a / b), by two of its halvings and Polya's mean. It errs by 0.03% at a ratio of 50, and
/// unlike the true one does not vanish with a or b, so that a front can enter gas that does not conduct.
FVFEEC_INLINE Pack logarithmic_mean(Pack a, Pack b) {
  const Pack a2 = sqrt(a);
  const Pack b2 = sqrt(b);
  const Pack a4 = sqrt(a2);
  const Pack b4 = sqrt(b2);
  return (a2 + b2) * (a4 + b4) * (a4 + b4 + 4 * sqrt(a4 * b4)) * (1.0 / 24);
}

template <Scalar F, int A>
FVFEEC_INLINE auto logarithmic_mean(const F& f, Axis<A> axis) {
  return between([](auto lower, auto upper)
                     FVFEEC_LAMBDA { return logarithmic_mean(to_pack(lower), to_pack(upper)); },
                 f, axis);
}

CellField to_cells(const NodeField& f) {
  const Grid& grid = f.grid();
  Field<edge(0)> on_edges(grid);
  Field<face(2)> on_faces(grid);
  CellField in_cells(grid);
  const Box all = grid.box(0, 1);
  const Box own = grid.box();
  compute(grid, {own.lo, {own.hi[0], all.hi[1], all.hi[2]}}, set(on_edges, logarithmic_mean(f, Axis<0>{})));
  compute(grid, {own.lo, {own.hi[0], own.hi[1], all.hi[2]}},
          set(on_faces, logarithmic_mean(on_edges, Axis<1>{})));
  compute(grid, own, set(in_cells, logarithmic_mean(on_faces, Axis<2>{})));
  return in_cells;
}

/// Between the cells and the edges along an axis, either way.
template <Scalar F, int A>
FVFEEC_INLINE auto mean_across(const F& f, Axis<A> a) {
  return mean(mean(f, a.next()), a.next().next());
}

FVFEEC_INLINE auto parallel_flux(const CellVectorField& along, const CellField& slope) {
  return by_axis([&](auto a) FVFEEC_LAMBDA { return mean_across(along[a] * slope, a); });
}

}  // namespace

void Conductance::set_isotropic(double dt, const NodeField& k, const NodeField& base) {
  const Grid& grid = k.grid();
  compute(grid, grid.box(1, 0), set(across_, fluxes(by_axis([&](auto a) FVFEEC_LAMBDA {
                                      return dt * logarithmic_mean(k * base, a) / logarithmic_mean(base, a);
                                    }))));
}

void Conductance::set_parallel(double dt, const NodeField& k, const NodeField& base, const FaceField& B) {
  const Grid& grid = k.grid();
  NodeField product(grid);
  compute(grid, grid.box(1), set(product, k * base));
  const CellField above = to_cells(product);
  const CellField below = to_cells(base);
  const auto b = by_axis([&](auto a) FVFEEC_LAMBDA { return mean(B[a], a); });
  CellVectorField& along = along_ ? *along_ : along_.emplace(grid);
  compute(grid, grid.box(), set(along, b * (sqrt(dt * above / below) / sqrt(sum(square(b)) + 1e-300))));
  fill_ghosts(1, {along});
  // The mirror image of a field line.
  for (const Side& side : grid.sides()) {
    for_each_index(grid.box(1).plane(side.axis, side.inner + side.outward),
                   [&](const Index3& at) { along[side.axis][at] *= -1; });
  }
}

CellField Conductance::slope_along(const NodeField& v) const {
  const Grid& grid = v.grid();
  CellField slope(grid);
  if (!along_) return slope;
  compute(grid, grid.box(1, 0), set(slope, sum(by_axis([&, &along = *along_](auto a) FVFEEC_LAMBDA {
                                      return along[a] * mean_across(diff(v, a), a);
                                    }))));
  return slope;
}

void Conductance::add_flux(const NodeField& v, EdgeField& flux) const {
  const Grid& grid = v.grid();
  compute(grid, grid.box(), set(flux, fluxes(flux + across_ * grad(v))));
  if (along_) {
    const CellField slope = slope_along(v);
    compute(grid, grid.box(), set(flux, fluxes(flux + parallel_flux(*along_, slope))));
  }
  fill_ghosts(1, {{flux, Beyond::zero}});
}

void Conductance::apply(const NodeField& capacity, const NodeField& v, double* result) const {
  const Grid& grid = v.grid();
  const auto out = packed<NodeField>(grid, result);
  if (!along_) return compute(grid, grid.box(), set(out, capacity * v - div(across_ * grad(v))));
  const CellField slope = slope_along(v);
  compute(grid, grid.box(), set(out, capacity * v - div(across_ * grad(v) + parallel_flux(*along_, slope))));
}

EdgeField Conductance::lumped() const {
  const Grid& grid = across_.grid();
  EdgeField weight(grid);
  weight.copy_from(across_);
  if (!along_) return weight;
  compute(grid, grid.box(), set(weight, by_axis([&, &along = *along_](auto a) FVFEEC_LAMBDA {
                                  return across_[a] + mean_across(square(along[a]), a);
                                })));
  fill_ghosts(1, {weight});
  return weight;
}

NodeField Conductance::diagonal() const {
  const Grid& grid = across_.grid();
  const EdgeField weight = lumped();
  const double spread =
      1.0 / (1 << (grid.spec().dimension() - 1));  // a cell's slope has more nodes than an edge's
  NodeField entries(grid);
  const auto along = [&](auto a) FVFEEC_LAMBDA {
    return laplacian_diagonal(grid, spread * weight[a] + (1 - spread) * across_[a], a);
  };
  compute(grid, grid.box(), set(entries, sum(by_axis(along))));
  return entries;
}

}  // namespace fvfeec
