#include "solvers/profile/models/diffusion_model.hpp"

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
  has_cut_sides_ = given.halved_on_sides;
  const EdgeField* weight = given.along != nullptr ? given.isotropic : given.weight;
  const auto has_weight = [&](int axis) {
    return weight != nullptr && (components > 1 || spec.active(axis));
  };
  std::vector<const Array*> arrays;
  if (given.mass != nullptr) arrays.push_back(given.mass);
  for (int axis = 0; axis < 3; ++axis) {
    if (has_weight(axis)) arrays.push_back(&(*weight)[axis]);
  }
  if (given.along != nullptr)
    arrays.insert(arrays.end(), {&given.along->x, &given.along->y, &given.along->z});
  std::vector<Averages> found = average(grid, arrays);
  for (std::size_t n = 0; n < found.size() && given.halved_on_sides; ++n)
    restore_sides(spec, arrays[n]->stagger(), found[n]);
  auto next = found.begin();
  mass_ = given.mass != nullptr ? std::move(*next++) : uniform_averages(spec, 1);
  for (int axis = 0; axis < 3; ++axis) {
    weight_[axis] = has_weight(axis) ? std::move(*next++) : uniform_averages(spec, 1);
    for (Planes& planes : weight_[axis]) planes *= Profile(given.factor, planes.mean.size());
  }
  along_.assign(std::make_move_iterator(next), std::make_move_iterator(found.end()));
  if (given.halved_on_sides && spec.any_side(&SideTraits::open)) {
    sides_ =
        survey_sides(grid, std::array{kNode}, [&](const Side& side, int /*component*/, const Index3& at) {
          return side.boundary.traits().open ? (*given.mass)[at] / grid.part(at) : 0;
        });
  }
  if (given.halved_on_sides) find_isolated(*given.mass, *given.weight);
  if (!arrays.empty()) return;
  signature_ = {given.factor, of_divergence_, static_cast<double>(matrix.stagger(0))};
  for (int side = 0; side < 6; ++side) signature_.push_back(matrix.mirror_sign(0, side / 2, side % 2));
}

void DiffusionModel::find_isolated(const NodeField& mass, const EdgeField& weight) {
  for (const Side& side : grid_.sides()) {
    for_each_index(grid_.box().plane(side.axis, side.node), [&](const Index3& at) {
      for (int a = 0; a < 3; ++a) {
        if (grid_.spec().active(a) && weight[a][at] + weight[a][moved(at, a, -1)] > 0) return;
      }
      isolated_.push_back({packed_index(grid_, at), 1 / mass[at]});
    });
  }
}

bool DiffusionModel::is_given(int component, int axis, int end) const {
  if (grid_.spec().periodic(axis) || is_staggered(matrix_.stagger(component), axis)) return false;
  return matrix_.mirror_sign(component, axis, end) < 0;
}

double DiffusionModel::misfit_along_field(int axis) const {
  if (along_.empty()) return 1;
  const GridSpec& spec = grid_.spec();
  Profile known = mass_[axis].mean;
  Profile unknown(known.size());
  for (int a = 0; a < 3; ++a) {
    const double k2 = grid_.metric().largest_wave_number_squared(a);
    known += k2 * weight_[a][axis].mean;
    unknown += k2 * along_[a][axis].variance();
    // Real modes leave out the terms at a slant to their axis, and the means along it are only close.
    for (int b = 0; b < 3; ++b) {
      if (b == a || b == axis || !spec.active(b) || has_waves(spec, b)) continue;
      unknown += k2 * abs(along_[a][axis].mean * along_[Metric::is_plain(spec, b) ? b : a][axis].mean);
    }
  }
  return 1 + Profile(unknown / known).max();
}

void DiffusionModel::add_along_field(const Stencil& value, Form& form) const {
  const Line& line = form.line();
  Stencil slope(line, kCell);
  for (int a = 0; a < std::ssize(along_); ++a) {
    const Stencil part =
        value.derivative(a).mean((a + 1) % 3, Weights::volume).mean((a + 2) % 3, Weights::volume);
    form.add_square(along_[a][line.axis()].variance(), part);
    slope = std::move(slope) + along_[a][line.axis()].mean * part;
  }
  form.add_square(line.constant(1), slope);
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
  Prospect found{.condition = above * below * misfit_along_field(axis), .work = components_ == 1 ? 1.0 : 6.0};
  found.held_axis = holding_axis(grid_, sides_, axis);
  for (const int normal : {(axis + 1) % 3, (axis + 2) % 3}) {
    // A wall that holds the flow passes no sound along itself.
    const auto& [low, high] = spec.boundary[normal];
    if (has_cut_sides_ && (low.traits().sticky || high.traits().sticky) && !spec.is_stretched(normal))
      found.condition *= 1.5;
    if (normal != found.held_axis && has_drag(spec, sides_, normal))
      found.condition = std::max(found.condition, stiffness);
  }
  return found;
}

Block DiffusionModel::of_scalar(const Line& line) const {
  const int axis = line.axis();
  const Stagger stagger = matrix_.stagger(0);
  Block block(line, holding_axis(grid_, sides_, axis));
  const Stencil value = block.form.add_unknown({0, stagger, {is_given(0, axis, 0), is_given(0, axis, 1)}});
  block.form.add_square(mass_[axis].mean, value);
  for (int a = 0; a < 3; ++a) {
    block.form.add_square(weight_[a][axis].mean, value.difference(a, {1, 1}).times_kappa(a));
    for (int end = 0; end < 2 && !line.spec().periodic(a); ++end)
      block.families[a].given[end] = stagger == kCell || is_given(0, a, end);
    block.families[a].dual = stagger == kCell;
  }
  add_along_field(value, block.form);
  const int across = block.held_axis;
  for (int end = 0; end < 2 && across >= 0; ++end) {
    const std::vector<double>& masses = sides_[side_number(across, end)][0].along[axis];
    for (int place = 0; place < std::ssize(masses); ++place) {
      const double inside = mass_[axis].mean[place];
      if (masses[place] > 1.01 * inside)
        block.holds.push_back({0, end * line.spec().cells[across], place, masses[place] - inside});
    }
  }
  return block;
}

Block DiffusionModel::of_field(const Line& line, unsigned components, bool dual) const {
  const int axis = line.axis();
  Block block(line, -1);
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

Averaged DiffusionModel::along(const Line& line, bool /*twice*/) const {
  const GridSpec& spec = grid_.spec();
  if (components_ == 1) return {.blocks = {of_scalar(line)}, .apart = isolated_};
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
