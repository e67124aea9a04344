#include "terms/waves/force_operator.hpp"

#include "derham/cross_product.hpp"
#include "kernel/arithmetic.hpp"
#include "kernel/loop.hpp"
#include "mesh/halo.hpp"
#include "parallel/profile.hpp"
#include "sides/conducting.hpp"
#include "sides/side_field.hpp"
#include "solvers/tension_survey.hpp"
#include "terms/diffusion/viscosity.hpp"

namespace fvfeec {
namespace {

/// The transpose of b -> J x b, applied to v. It is v x J on the faces.
void cross_on_faces(CrossProduct kind, const EdgeField& v, const EdgeField& J, FaceField& out) {
  const Grid& grid = v.grid();
  const auto store = [&](const auto& term) FVFEEC_LAMBDA {
    compute(grid, grid.box(), set(out, by_axis([&](auto c) FVFEEC_LAMBDA {
                                    return term(c.next(), c.next().next(), c) -
                                           term(c.next().next(), c.next(), c);
                                  })));
  };
  if (kind == CrossProduct::standard) {
    return store([&](auto a, auto b, auto c)
                     FVFEEC_LAMBDA { return times_kappa(carrying(v[a], a, b) * crossing(J[b], b, a), c); });
  }
  if (kind == CrossProduct::balanced) {
    return store([&](auto a, auto b, auto c) FVFEEC_LAMBDA {
      const auto flow = mean<Weights::linear>(times_kappa(carrying(v[a], a, b), c), a);
      return transposed_mean<Weights::plain>(flow * times_kappa(J[b], b), a);
    });
  }
  const auto flow = to_nodes<Weights::linear>(flux_form(v));
  const auto current = flux_form(J);
  const auto on_axis = [&]<int A>(Axis<A> a) FVFEEC_LAMBDA {
    return transposed_mean<Weights::axis>(current[a] * mean<turning(A + 1)>(flow[a.next()], a), a);
  };
  const auto at_nodes = cross_at_nodes(flow, to_nodes(current));
  NodeVectorField product(grid);
  compute(grid, grid.box(1), set(product.x, at_nodes.x - on_axis(Axis<1>{})), set(product.y, at_nodes.y),
          set(product.z, at_nodes.z - on_axis(Axis<0>{})));
  fill_beyond_boundaries(1, product);
  compute(grid, grid.box(), set(out, by_axis([&](auto a) FVFEEC_LAMBDA {
                                  const auto along = transposed_mean<Weights::linear>(
                                      transposed_mean<Weights::linear>(product[a], a), a);
                                  return times_kappa(mean(mean(along, a.next()), a.next().next()), a);
                                })));
}

}  // namespace

EdgeField ForceOperator::find_response(const EdgeField& v, FaceField& change) const {
  const Grid& grid = v.grid();
  EdgeField E(grid);
  product_.electric_field(v, grid.box(1), E);
  clear_conducting_sides(E);
  compute(grid, grid.box(), set(change, curl(E)));
  if (terms_.diffusion != nullptr) terms_.diffusion->apply(change);

  FaceField source(grid);
  if (terms_.gradients != nullptr) {
    // Half of the current's term is this transpose, which makes the operator symmetric.
    cross_on_faces(product_.kind(), v, terms_.gradients->J, source);
    if (terms_.diffusion != nullptr) terms_.diffusion->apply(source);
    compute(grid, grid.box(), set(source, change + 0.5 * source));
  } else {
    source.copy_from(change);
  }
  // The field on a side that does not conduct is held.
  fill_ghosts(2, {{source, Beyond::zero}, change});
  EdgeField J = std::move(E);
  compute(grid, grid.box(1), set(J, curl(source)));
  return J;
}

void ForceOperator::add_gradient_forces(const EdgeField& v, const FaceField& change, double* y) const {
  const Grid& grid = v.grid();
  const auto& [J, push, share, steepness] = *terms_.gradients;
  NodeField carried(grid);
  NodeField expansion(grid);
  compute(grid, grid.box(0, 1), set(carried, share * dot(push, v)), set(expansion, share * div(v)));
  for_each_node_of(&SideTraits::open, grid, grid.box(0, 1),
                   [&](const Side& /*side*/, const Index3& at) { carried[at] = expansion[at] = 0; });
  const auto result = packed<EdgeField>(grid, y);
  const auto of_gas = push * to_edges(expansion) - grad(carried);
  FieldProduct(change, product_.kind(), 1).visit([&, &current = J](const auto& b) {
    compute(grid, grid.box(), set(result, result + 0.5 * dt_ * dt_ * (of_gas + lorentz_force(current, b))));
  });
}

void ForceOperator::apply_nearby(const double* x, double* y) const {
  ForceOperator(rho_, product_, dt_, constraints_, rows_,
                {.modulus = terms_.modulus, .friction = terms_.friction, .viscous = terms_.viscous})
      .apply(x, y);
}

void ForceOperator::diagonal(double* entries) const {
  if (terms_.viscous == nullptr) return AlfvenicOperator::diagonal(entries);
  const Grid& grid = rho_.grid();
  const double spread = 0.5 * dt_ * largest_wave_number_squared(grid);
  compute(grid, grid.box(),
          set(packed<EdgeField>(grid, entries), to_edges(rho_ + spread * terms_.viscous->values)));
  rows_.finish_diagonal(entries);
}

void ForceOperator::divide_by_diagonal(std::span<const double> r, double* z) const {
  if (terms_.viscous == nullptr) return AlfvenicOperator::divide_by_diagonal(r, z);
  diagonal(z);
  for (std::size_t n = 0; n < r.size(); ++n) z[n] = r[n] / z[n];
}

std::vector<double> ForceOperator::units() const {
  if (terms_.friction == nullptr) return {};
  std::vector<double> values(3 * rho_.grid().box().size(), 1);
  terms_.friction->scale(values.data());
  return values;
}

void ForceOperator::apply(const double* x, double* y) const {
  if (terms_.gradients == nullptr && terms_.diffusion == nullptr && terms_.modulus == nullptr &&
      terms_.friction == nullptr && terms_.viscous == nullptr)
    return AlfvenicOperator::apply(x, y);
  FVFEEC_PROFILE("AlfvenicOperator");
  const Grid& grid = rho_.grid();
  EdgeField v(grid);
  unpack(x, v);
  constraints_.clear(v);
  if (terms_.friction != nullptr) terms_.friction->scale(v);
  fill_ghosts(2, {{v, Beyond::flow}});

  std::optional<ViscousStress> stress;
  if (terms_.viscous != nullptr) stress.emplace(terms_.viscous->viscosity, v);
  apply_waves(v, x, y);
  if (stress) stress->add_force(-dt_, y);
  if (terms_.friction != nullptr) terms_.friction->scale_forces(x, y);
  rows_.finish_product(x, y);
}

void ForceOperator::apply_waves(EdgeField& v, const double* x, double* y) const {
  const Grid& grid = rho_.grid();
  const bool plain = terms_.gradients == nullptr && terms_.diffusion == nullptr;
  NodeField tension(grid);  // minus the change of the pressure
  if (terms_.modulus != nullptr) {
    compute(grid, grid.box(0, 1), set(tension, *terms_.modulus * div(v)));
  } else {
    tension.fill(0);
  }
  if (sides_ != nullptr) sides_->find_tension(product_, v, terms_.modulus, &tension);
  if (plain && terms_.viscous != nullptr && !terms_.viscous->has_field) {
    return compute(grid, grid.box(),
                   set(packed<EdgeField>(grid, y),
                       to_edges(rho_) * packed<EdgeField>(grid, x) - dt_ * dt_ * grad(tension)));
  }
  std::optional<FaceField> change;
  std::optional<EdgeField> response;
  EdgeField& J = plain ? to_ideal_response(v) : response.emplace(find_response(v, change.emplace(grid)));
  if (sides_ != nullptr) sides_->add_resistance(dt_, &tension, J);
  clear_conducting_sides(J);
  fill_beyond_boundaries(1, J);

  product_.visit([&](const auto& B) {
    compute(grid, grid.box(),
            set(packed<EdgeField>(grid, y), to_edges(rho_) * packed<EdgeField>(grid, x) +
                                                dt_ * dt_ * (lorentz_force(J, B) - grad(tension))));
  });
  take_borne_force(product_, J, dt_ * dt_, y);
  if (change && terms_.gradients != nullptr) add_gradient_forces(v, *change, y);
}

}  // namespace fvfeec
