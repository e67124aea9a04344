#include "terms/waves/mean_rotation.hpp"

#include <algorithm>

#include "kernel/reduce.hpp"
#include "mesh/halo.hpp"
#include "sides/conducting.hpp"

namespace fvfeec {
namespace {

template <Vector V>
FVFEEC_INLINE double integrate(const Grid& grid, const V& v) {
  return grid.comm().sum(reduce<Grids::mapped>(grid, grid.box(), integral_of(grid, v))[0]);
}

}  // namespace

std::optional<MeanRotation> MeanRotation::of(const Stage& stage, const Constraints& constraints) {
  const Grid& grid = stage.start.grid();
  const GridSpec& spec = grid.spec();
  if (stage.method.cross_product != CrossProduct::orthogonal || !spec.is_curved()) return std::nullopt;
  if (!spec.active(spec.azimuth()) || !spec.periodic(spec.azimuth())) return std::nullopt;
  const auto may_exert_torque = [](const Side& side) {
    return !side.boundary.traits().impermeable || !side.boundary.traits().conducting;
  };
  const auto acts = [&](const Constraints::Brake& brake) {
    return brake.friction * stage.dt > 1e-10 * stage.start.rho[brake.at];
  };
  if (grid.comm().any(!constraints.pins().empty() || std::ranges::any_of(grid.sides(), may_exert_torque) ||
                      std::ranges::any_of(constraints.brakes(), acts)))
    return std::nullopt;
  return MeanRotation(stage);
}

MeanRotation::MeanRotation(const Stage& stage) : rho_(stage.start.rho), dt_(stage.dt), rigid_(rho_.grid()) {
  const Grid& grid = rho_.grid();
  const int phi = grid.spec().azimuth();
  rigid_.fill(0);
  for_each_index(grid.box(kGhostWidth),
                 [&](const Index3& at) { rigid_[phi][at] = grid.metric().lever(phi, at, edge(phi)); });
  inertia_ = integrate(grid, to_edges(rho_) * square(rigid_));
}

double MeanRotation::angular_velocity(const EdgeField& u) const {
  return integrate(u.grid(), to_edges(rho_) * rigid_ * u) / inertia_;
}

EdgeField MeanRotation::lacking(const FieldProduct& product, int layers) const {
  const Grid& grid = rho_.grid();
  EdgeField compact(grid);
  EdgeField orthogonal(grid);
  FieldProduct(product.field(), CrossProduct::standard).electric_field(rigid_, grid.box(), compact);
  product.electric_field(rigid_, grid.box(), orthogonal);
  compute<Grids::mapped>(grid, grid.box(), set(compact, compact - orthogonal));
  fill_ghosts(layers, {compact});
  clear_conducting_sides(compact);
  return compact;
}

void MeanRotation::correct_electric_field(const FieldProduct& product, const EdgeField& u,
                                          EdgeField& E) const {
  const Grid& grid = u.grid();
  const EdgeField lack = lacking(product, 2);
  compute<Grids::mapped>(grid, grid.box(2), set(E, E + angular_velocity(u) * lack));
  fill_beyond_boundaries(2, {E, Beyond::linear});
}

void MeanRotation::correct_force(const FieldProduct& product, const EdgeField& J, const EdgeField& u,
                                 EdgeField& m, EdgeField* work) const {
  const Grid& grid = u.grid();
  const EdgeField lack = lacking(product, 1);
  const auto impulse = dt_ * integrate(grid, J * lack) / inertia_ * to_edges(rho_) * rigid_;
  compute<Grids::mapped>(grid, grid.box(1, 0), set(m, m + impulse));
  if (work == nullptr) return;
  compute<Grids::mapped>(grid, grid.box(1, 0),
                         set(*work, *work + u * impulse - dt_ * angular_velocity(u) * lack * J));
}

}  // namespace fvfeec
