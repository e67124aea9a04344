#include "solvers/profile/models/products.hpp"

namespace fvfeec::profile {
namespace {

Stencils cross_on_nodes(const Stencils& flux, const std::array<Profile, 3>& field, const Mirror& mirror) {
  const Line& line = flux[0].line();
  const int axis = line.axis();
  std::array<Profile, 3> projected;
  for (int c = 0; c < 3; ++c) {
    const Profile own = line.kappa(c, face(c)) * field[c];
    projected[c] = c == axis
                       ? line.mean(line.mean(own, kNode, c, Weights::linear), edge(c), c, Weights::linear)
                       : line.mean(own, face(c), axis);
  }
  const Stencils flow = for_each_axis([&](int a) { return flux[a].mean(a, Weights::linear, mirror); });
  return for_each_axis([&](int a) {
    const int b = (a + 1) % 3;
    const int c = (a + 2) % 3;
    Stencil product = (projected[c] * flow[b] - projected[b] * flow[c]).mean(a, Weights::volume);
    if (a == axis && a < 2)
      product =
          std::move(product) + line.mean(projected[c], kNode, a, Weights::axis) * flow[b].mean(a, turning(b));
    return product.times_kappa(a);
  });
}

Stencils from_nodes_to_faces(const Stencils& flux, const std::array<Profile, 3>& current,
                             const Mirror& mirror) {
  const Line& line = flux[0].line();
  const Stencils flow = for_each_axis([&](int a) { return flux[a].mean(a, Weights::linear, mirror); });
  return for_each_axis([&](int c) {
    const int a = (c + 1) % 3;
    const int b = (c + 2) % 3;
    Stencil product =
        line.mean(current[b], edge(b), b) * flow[a] - line.mean(current[a], edge(a), a) * flow[b];
    if (a == line.axis() && a < 2)
      product = std::move(product) -
                (current[a] * flow[b].mean(a, turning(b))).transposed_mean(a, Weights::axis, {1, 1});
    return product.transposed_mean(c, Weights::linear)
        .transposed_mean(c, Weights::linear, {1, 1})
        .mean(a, Weights::volume)
        .mean(b, Weights::volume)
        .times_kappa(c);
  });
}

}  // namespace

Stencils cross(const Stencils& flow, const std::array<Profile, 3>& field, Multiplies where,
               const Mirror& mirror) {
  const Line& line = flow[0].line();
  const Stencils flux = for_each_axis([&](int a) { return flow[a].times_kappa(a); });
  if (where == Multiplies::on_nodes) return cross_on_nodes(flux, field, mirror);
  return for_each_axis([&](int a) {
    const auto term = [&](int b, int c) {
      if (abs(field[c]).max() == 0) return Stencil(line, edge(a));
      Stencil carrying = flux[b].mean(a, turning(b)).times_kappa(c);
      if (where == Multiplies::on_faces)
        return (field[c] * std::move(carrying)).mean(b, Weights::linear, mirror);
      return line.mean(field[c], face(c), b, Weights::plain) * carrying.mean(b, Weights::linear, mirror);
    };
    return (term((a + 1) % 3, (a + 2) % 3) - term((a + 2) % 3, (a + 1) % 3)).times_kappa(a);
  });
}

Stencils cross_on_faces(const Stencils& flow, const std::array<Profile, 3>& current, Multiplies where,
                        const Mirror& mirror) {
  const Line& line = flow[0].line();
  const Stencils flux = for_each_axis([&](int a) { return flow[a].times_kappa(a); });
  std::array<Profile, 3> J;
  for (int a = 0; a < 3; ++a) J[a] = line.kappa(a, edge(a)) * current[a];
  if (where == Multiplies::on_nodes) return from_nodes_to_faces(flux, J, mirror);
  return for_each_axis([&](int c) {
    const auto term = [&](int a, int b) {
      const Stencil carrying = flux[a].mean(b, turning(a)).times_kappa(c);
      if (where == Multiplies::on_faces) return line.mean(J[b], edge(b), a, Weights::linear, true) * carrying;
      return (J[b] * carrying.mean(a, Weights::linear, mirror)).transposed_mean(a, Weights::plain);
    };
    return term((c + 1) % 3, (c + 2) % 3) - term((c + 2) % 3, (c + 1) % 3);
  });
}

Stencils normal_strains(const Stencils& flow, const Mirror& mirror) {
  const Line& line = flow[0].line();
  const int axis = line.axis();
  Stencils strains = for_each_axis([&](int a) { return flow[a].derivative(a, mirror); });
  const int widened = static_cast<int>(line.spec().coordinates) - axis;  // the next axes, which are angles
  if (widened <= 0) return strains;
  const Stencil hoop =
      1.0 / widened * (flow[axis].times_kappa(axis).difference(axis, mirror) - strains[axis]);
  for (int a = axis + 1; a <= axis + widened; ++a) strains[a] = std::move(strains[a]) + hoop;
  return strains;
}

Stencils shear_strains(const Stencils& flow) {
  const Line& line = flow[0].line();
  return for_each_axis([&](int a) {
    const auto strain = [&](int c, int b) {
      if (b > c || b != line.axis()) return flow[c].derivative(b);
      return line.arm(c, face(a)) * (line.inverse_lever(c, edge(c)) * flow[c]).derivative(b);
    };
    return strain((a + 1) % 3, (a + 2) % 3) + strain((a + 2) % 3, (a + 1) % 3);
  });
}

}  // namespace fvfeec::profile
