#include "sides/wall_friction.hpp"

#include <algorithm>
#include <cmath>

#include "kernel/arithmetic.hpp"
#include "sides/edges.hpp"

namespace fvfeec {

WallFriction::WallFriction(const Constraints& constraints, const NodeField& rho, double dt) : dt_(dt) {
  constexpr double kAsIfTied =
      1e6;  // more would turn the last pressure solve's push into a residual above all others
  const Grid& grid = rho.grid();
  for (const auto& [axis, at, normals, friction] : constraints.brakes()) {
    if (friction == 0) continue;
    const double density = edge_density(rho, axis, at);
    const bool own = grid.share(at, edge(axis)) > 0;
    const double drag = std::min(dt * friction, kAsIfTied * density);
    edges_.push_back({axis, at, own ? packed_index(grid, axis, at) : -1, density, drag,
                      std::sqrt(density / (density + drag))});
  }
}

void WallFriction::add_impulse(const EdgeField& u, EdgeField& m) const {
  for (const Edge& edge : edges_) m[edge.axis][edge.at] -= edge.drag * u[edge.axis][edge.at];
}

void WallFriction::add_final_impulse(const NodeField& p, EdgeField& m) const {
  for (const Edge& edge : edges_) {
    const double push = dt_ * edge_gradient(p, edge.axis, edge.at);
    double& momentum = m[edge.axis][edge.at];
    momentum = push + edge.unit * edge.unit * (momentum - push);
  }
}

void WallFriction::scale(EdgeField& field) const {
  for (const Edge& edge : edges_) {
    if (edge.slot >= 0) field[edge.axis][edge.at] *= edge.unit;
  }
}

void WallFriction::scale(double* vector) const {
  for (const Edge& edge : edges_) {
    if (edge.slot >= 0) vector[edge.slot] *= edge.unit;
  }
}

void WallFriction::scale_forces(const double* x, double* product) const {
  for (const Edge& edge : edges_) {
    if (edge.slot >= 0)
      product[edge.slot] = std::lerp(edge.density * x[edge.slot], product[edge.slot], edge.unit);
  }
}

}  // namespace fvfeec
