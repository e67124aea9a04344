#include "solvers/profile/diffusion_model.hpp"

#include "kernel/arithmetic.hpp"

namespace fvfeec::profile {
namespace {

/// Undoes the halving of what lies on a side.
void restore_sides(const GridSpec& spec, Stagger stagger, Averages& averages) {
  for (int axis = 0; axis < 3; ++axis) {
    if (spec.periodic(axis) || is_staggered(stagger, axis)) continue;
    Profile factor(1, spec.count(axis));
    factor[0] = factor[spec.cells[axis]] = 2;
    averages[axis] *= factor;
  }
}

}  // namespace

DiffusionModel::DiffusionModel(const Grid& grid, const DiffusionOperator& matrix, int components)
    : grid_(grid), matrix_(matrix), components_(components) {
  const GridSpec& spec = grid.spec();
  const DiffusionOperator::Coefficients given = matrix.coefficients();
  of_divergence_ = given.of_divergence;
  const auto has_weight = [&](int axis) {
    return given.weight != nullptr && (components > 1 || spec.active(axis));
  };
  std::vector<const Array*> arrays;
  if (given.mass != nullptr) arrays.push_back(given.mass);
  for (int axis = 0; axis < 3; ++axis) {
    if (has_weight(axis)) arrays.push_back(&(*given.weight)[axis]);
  }
  std::vector<Averages> found = average(grid, arrays);
  for (std::size_t n = 0; n < found.size() && given.halved_on_sides; ++n)
    restore_sides(spec, arrays[n]->stagger(), found[n]);
  auto next = found.begin();
  mass_ = given.mass != nullptr ? std::move(*next++) : uniform_averages(spec, 1);
  for (int axis = 0; axis < 3; ++axis) {
    weight_[axis] = has_weight(axis) ? std::move(*next++) : uniform_averages(spec, 1);
    for (Planes& planes : weight_[axis]) planes *= Profile(given.factor, planes.mean.size());
  }
  if (given.halved_on_sides && spec.any_side(&SideTraits::open)) {
    sides_ =
        survey_sides(grid, std::array{kNode}, [&](const Side& side, int /*component*/, const Index3& at) {
          return side.boundary.traits().open ? (*given.mass)[at] / grid.part(at) : 0;
        });
  }
  if (!arrays.empty()) return;
  signature_ = {given.factor, of_divergence_, static_cast<double>(matrix.stagger(0))};
  for (int side = 0; side < 6; ++side) signature_.push_back(matrix.mirror_sign(0, side / 2, side % 2));
}

bool DiffusionModel::is_given(int component, int axis, int end) const {
  if (grid_.spec().periodic(axis) || is_staggered(matrix_.stagger(component), axis)) return false;
  return matrix_.mirror_sign(component, axis, end) < 0;
}

Prospect DiffusionModel::prospect(int axis) const {
  const GridSpec& spec = grid_.spec();
  const Planes& mass = mass_[axis];
  double above = Profile(mass.most / mass.mean).max();
  double below = Profile(mass.mean / mass.least).max();
  double stiffness = 0;
  for (int a = 0; a < 3; ++a) {
    const Metric& metric = grid_.metric();
    const double k2 = components_ == 1 ? metric.largest_wave_number_squared(a)
                                       : metric.largest_wave_number_squared((a + 1) % 3) +
                                             metric.largest_wave_number_squared((a + 2) % 3);
    const Planes& weight = weight_[a][axis];
    const Profile typical = mass.mean + k2 * weight.mean;
    above = std::max(above, Profile((mass.most + k2 * weight.most) / typical).max());
    below = std::max(below, Profile(typical / (mass.least + k2 * weight.least)).max());
    stiffness = std::max(stiffness, Profile(typical / mass.mean).max());
  }
  Prospect found{.condition = above * below, .work = components_ == 1 ? 1.0 : 6.0};
  for (int side = 0; side < 6; ++side) {
    if (side / 2 == axis || !sides_[side][0].acts()) continue;
    found.holds = holding_axis(spec, axis) >= 0;
    if (!found.holds) found.condition = above * below * stiffness;
  }
  return found;
}

Block DiffusionModel::of_scalar(const Line& line) const {
  const int axis = line.axis();
  const Stagger stagger = matrix_.stagger(0);
  Block block{Form(line)};
  const Stencil value = block.form.add_unknown({0, stagger, {is_given(0, axis, 0), is_given(0, axis, 1)}});
  block.form.add_square(mass_[axis].mean, value);
  for (int a = 0; a < 3; ++a) {
    block.form.add_square(weight_[a][axis].mean, value.difference(a, {1, 1}).times_kappa(a));
    for (int end = 0; end < 2 && !line.spec().periodic(a); ++end)
      block.families[a].given[end] = stagger == kCell || is_given(0, a, end);
    block.families[a].dual = stagger == kCell;
  }
  const int across = holding_axis(line.spec(), axis);
  for (int end = 0; end < 2 && across >= 0; ++end) {
    const std::vector<double>& masses = sides_[side_number(across, end)][0].along;
    for (int place = 0; place < std::ssize(masses); ++place) {
      const double inside = mass_[axis].mean[place];
      if (masses[place] > 2 * inside)
        block.holds.push_back({0, end * line.spec().cells[across], place, masses[place] - inside});
    }
  }
  return block;
}

Block DiffusionModel::of_field(const Line& line, unsigned components, bool dual) const {
  const int axis = line.axis();
  Block block{Form(line)};
  const Stencils field = for_each_axis([&](int c) {
    if (!is_staggered(components, c)) return Stencil(line, face(c));
    return block.form.add_unknown({c, face(c), {is_given(c, axis, 0), is_given(c, axis, 1)}});
  });
  const Stencils current = curl(field, {-1, -1});
  for (int a = 0; a < 3; ++a) {
    Profile weight = weight_[a][axis].mean;
    for (int end = 0; end < 2; ++end) {
      if (a != axis && is_given(axis, axis, end)) weight[line.outermost(end, kNode)] = 0;
      block.families[a].given[end] = is_given(a, a, end);
    }
    block.families[a].dual = dual;
    block.form.add_square(line.constant(1), field[a]);
    block.form.add_square(weight, current[a]);
  }
  block.form.add_square(line.constant(of_divergence_), divergence(field));
  return block;
}

Averaged DiffusionModel::along(const Line& line) const {
  const GridSpec& spec = grid_.spec();
  if (components_ == 1) return {{of_scalar(line)}};
  if (spec.active_axes() != 2) return {{of_field(line, kCell, true)}};
  // The field across a plane is coupled to nothing, and its scalars are the currents on the nodes.
  const int across = spec.active(0) ? spec.active(1) ? 2 : 1 : 0;
  Averaged result{{of_field(line, face(across), true), of_field(line, edge(across), false)}};
  for (const Side& side : grid_.sides()) {
    if (!side.boundary.traits().is_axis || side.axis == line.axis()) continue;
    for_each_index(grid_.owned(face(side.axis)).plane(side.axis, side.node), [&](const Index3& at) {
      result.apart.push_back({packed_index(grid_, side.axis, at), 1 / grid_.part(at, face(side.axis))});
    });
  }
  return result;
}

}  // namespace fvfeec::profile
