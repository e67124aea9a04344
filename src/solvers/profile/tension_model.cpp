#include "solvers/profile/tension_model.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "kernel/arithmetic.hpp"
#include "solvers/profile/products.hpp"
#include "solvers/tension_survey.hpp"

namespace fvfeec::profile {
namespace {

/// A field with less stiffness than this is left out.
constexpr double kNegligible = 0.01;
/// Below this stiffness, it does no harm to zero the flow in a wall afterwards.
constexpr double kLeastHeld = 20;

/// The mean of a component, unless it is so far below the others that it would only widen the bands.
Profile significant(const std::array<Averages, 3>& vector, int component, int axis) {
  const auto largest = [&](int c) { return Profile(abs(vector[c][axis].mean)).max(); };
  const Profile& mean = vector[component][axis].mean;
  return largest(component) > 1e-3 * (largest(0) + largest(1) + largest(2)) ? mean : Profile(mean.size());
}

Mirror flow_mirror(const Line& line) {
  return {line.traits(0).impermeable ? -1.0 : 1.0, line.traits(1).impermeable ? -1.0 : 1.0};
}

/// 1, but for the edges along `component` in a conducting side.
Profile off_conductors(const Line& line, int component) {
  Profile mask = line.constant(1);
  for (int end = 0; end < 2; ++end) {
    if (component != line.axis() && line.traits(end).conducting) mask[line.outermost(end, kNode)] = 0;
  }
  return mask;
}

/// About what an open side adds to the inertia of the edge that leads to it, over the density.
double dashpot(const TensionOperator& matrix, const Side& side, const Index3& at) {
  const NodeField& rho = matrix.density();
  const double step = matrix.dt() * rho.grid().metric().inverse_length(side.axis, at, edge(side.axis));
  Index3 node = at;
  node[side.axis] = side.node;
  const double along =
      std::hypot(matrix.field()[(side.axis + 1) % 3][at], matrix.field()[(side.axis + 2) % 3][at]);
  const double modulus = matrix.modulus() != nullptr ? (*matrix.modulus())[node] : 0;
  return step * (along / std::sqrt(rho[node]) + 2 * step * modulus / rho[node]);
}

}  // namespace

TensionModel::TensionModel(const TensionOperator& matrix)
    : matrix_(matrix), grid_(matrix.density().grid()), dt_(matrix.dt()) {
  const FaceField& B = matrix.field();
  const EdgeField* eta = matrix.resistivity();
  std::vector<const Array*> arrays{&matrix.density(), &B.x, &B.y, &B.z, matrix.modulus(), matrix.viscosity()};
  if (eta != nullptr) arrays.insert(arrays.end(), {&eta->x, &eta->y, &eta->z});
  const TensionOperator::Gradients* slopes = matrix.gradients();
  if (slopes != nullptr) {
    const auto& [J, push, share] = *slopes;
    arrays.insert(arrays.end(), {&J.x, &J.y, &J.z, &push.x, &push.y, &push.z, &share});
  }
  std::erase(arrays, nullptr);
  std::vector<Averages> found = average(grid_, arrays);
  auto next = found.begin();
  const auto take = [&](bool varies, double otherwise) {
    return varies ? std::move(*next++) : uniform_averages(grid_.spec(), otherwise);
  };
  density_ = take(true, 0);
  for (Averages& component : field_) component = take(true, 0);
  modulus_ = take(matrix.modulus() != nullptr, 0);
  viscosity_ = take(matrix.viscosity() != nullptr, 0);
  for (Averages& spread : spread_) {
    spread = take(eta != nullptr, matrix.diffusion() / dt_);
    for (Planes& planes : spread) planes *= Profile(dt_, planes.mean.size());
  }
  if (slopes != nullptr) {
    Gradients& own = gradients_.emplace();
    for (Averages& component : own.current) component = take(true, 0);
    for (Averages& component : own.push) component = take(true, 0);
    own.share = take(true, 0);
  }

  const std::vector<double> units = matrix.units();
  sides_ = survey_sides(grid_, std::array{edge(0), edge(1), edge(2)},
                        [&](const Side& side, int c, const Index3& at) {
                          const std::ptrdiff_t slot = packed_index(grid_, c, at);
                          if (matrix.is_given(slot)) return std::numeric_limits<double>::infinity();
                          if (side.boundary.traits().open)
                            return c == side.axis ? dashpot(matrix, side, at) : 0.0;
                          if (units.empty() || c == side.axis || units[slot] == 1) return 0.0;
                          units_[side.axis].push_back({slot, 1 / units[slot]});
                          return 1 / (units[slot] * units[slot]) - 1;
                        });
}

double TensionModel::stiffness(const Profile& modulus, int axis) const {
  return dt_ * dt_ * largest_wave_number_squared(grid_) * Profile(modulus / density_[axis].mean).max();
}

int TensionModel::held_axis(int axis) const {
  Profile resistance = modulus_[axis].mean + viscosity_[axis].mean / dt_;
  for (const Averages& component : field_) resistance += component[axis].square;
  return stiffness(resistance, axis) > kLeastHeld ? holding_axis(grid_, sides_, axis) : -1;
}

int TensionModel::lone_component(int axis) const {
  const GridSpec& spec = grid_.spec();
  if (spec.active_axes() != 2) return -1;
  const int lone = spec.active(0) ? spec.active(1) ? 2 : 1 : 0;
  const int other = 3 - axis - lone;
  // A field at a slant to the plane couples it to the flow that compresses that field.
  const auto squared = [&](int c) { return Profile(field_[c][axis].mean * field_[c][axis].mean); };
  const Profile within = has_waves(spec, other) ? Profile(squared(axis) + squared(other)) : squared(axis);
  const bool couples = stiffness(within, axis) > kNegligible &&
                       stiffness(squared(lone), axis) > kNegligible &&
                       Profile(squared(lone) - 1e-3 * (within + modulus_[axis].mean)).max() > 0;
  const bool is_polar = other == 1 && spec.coordinates == Coordinates::spherical;
  return couples && !is_polar && (held_axis(axis) >= 0 || !has_drag(spec, sides_, other)) ? -1 : lone;
}

Prospect TensionModel::prospect(int axis) const {
  const GridSpec& spec = grid_.spec();
  const double k2 = largest_wave_number_squared(grid_);
  const auto contrast = [&](const Planes& planes, double factor) {
    const Planes& rho = density_[axis];
    const Profile typical = rho.mean + factor * planes.mean;
    return Profile((rho.mean + factor * planes.most) / typical).max() *
           Profile(typical / (rho.mean + factor * planes.least)).max();
  };
  const Profile viscous = 1 + k2 * dt_ * viscosity_[axis].mean / density_[axis].mean;
  // Few waves are short along all axes where the cells are thinnest.
  double typical = 0;
  for (int a = 0; a < 3; ++a) typical += 4 * grid_.inverse_spacing(a) * grid_.inverse_spacing(a);
  const Profile kept = (k2 > 0 ? std::sqrt(typical / k2) : 1) / (viscous * (1 + k2 * spread_[0][axis].mean));
  Profile whole(spec.count(axis));
  Profile misfit(spec.count(axis));
  for (int a = 0; a < 3; ++a) {
    whole += field_[a][axis].square;
    misfit += field_[a][axis].variance() / 8;
    if (a == axis || !spec.active(a) || has_waves(spec, a)) continue;
    // Real modes leave out the terms at a slant to their axis, and the means along it are only close.
    for (const int b : {(a + 1) % 3, (a + 2) % 3}) {
      misfit += abs(field_[a][axis].mean * field_[b][axis].mean);
      if (Metric::is_plain(spec, a)) continue;
      const Profile& bent = field_[b][axis].square;
      const Profile of_gas = dt_ * dt_ * k2 * modulus_[axis].mean / density_[axis].mean;
      misfit += spec.active(b) ? Profile(bent / 16) : Profile(bent / (16 + of_gas));
    }
  }
  const Planes& rho = density_[axis];
  Prospect found{
      .condition = std::max({1 + stiffness(misfit * kept, axis), contrast(modulus_[axis], dt_ * dt_ * k2),
                             contrast(viscosity_[axis], dt_ * k2)}),
      .density_contrast = Profile(rho.most / rho.mean).max() * Profile(rho.mean / rho.least).max(),
      .work = matrix_.diffusion() > 0 && stiffness(whole, axis) > kNegligible ? 20.0 : 8.0,
      .held_axis = held_axis(axis)};

  // What a side across the profile leaves, where its modes are not the operator's.
  const double unmatched =
      std::sqrt(1 + stiffness(whole + modulus_[axis].mean + viscosity_[axis].mean / dt_, axis));
  double of_sides = 1;
  for (int side = 0; side < 6; ++side) {
    const int normal = side / 2;
    if (normal == axis || spec.periodic(normal)) continue;
    if (spec.boundary[normal][side % 2].traits().open ||
        (normal != found.held_axis && has_drag(spec, sides_, normal)))
      of_sides = std::max(of_sides, unmatched);
    // Resistivity makes a boundary layer where the field crosses a side.
    if (matrix_.diffusion() > 0)
      of_sides = std::max(of_sides, std::sqrt(1 + stiffness(field_[normal][axis].square * kept, axis)) + 0.5);
  }
  found.condition += of_sides - 1;
  return found;
}

void TensionModel::add_viscosity(const Stencils& flow, Form& form) const {
  const Line& line = form.line();
  const Profile mu = dt_ * viscosity_[line.axis()].mean;
  const Mirror mirror = flow_mirror(line);
  const Stencils normal = normal_strains(flow, mirror);
  const Stencils shear = shear_strains(flow);
  for (int a = 0; a < 3; ++a) {
    form.add_square(2 * mu, normal[a]);
    form.add_square(a == line.axis() ? mu : line.mean(mu, kNode, line.axis()), shear[a]);
  }
  form.add_square(-2.0 / 3 * mu, divergence(flow, mirror));
}

// Also adds the dashpots of open sides, as if the waves that leave were fast and Alfven waves alone.
Stencils TensionModel::electric_field(const Stencils& flow, const Field& field, Form& form) const {
  constexpr double kLeastAlfven = 0.02;
  const Line& line = form.line();
  const int axis = line.axis();
  Stencils E = cross(flow, field, matrix_.multiplies(), flow_mirror(line));
  for (int a = 0; a < 3; ++a) E[a] = off_conductors(line, a) * std::move(E[a]);
  for (int end = 0; end < 2; ++end) {
    if (!line.traits(end).open) continue;
    const int node = line.outermost(end, kNode);
    Real3 squares{};
    for (int c = 0; c < 3; ++c) squares[c] = field_[c][axis].square[line.outermost(end, face(c))];
    const double whole = squares[0] + squares[1] + squares[2];
    if (whole == 0) continue;
    const double speed = std::sqrt(whole / density_[axis].mean[node]);
    const double alfven = speed * std::max(std::sqrt(squares[axis] / whole), kLeastAlfven);
    for (const int a : {(axis + 1) % 3, (axis + 2) % 3}) {
      const double along = whole > squares[axis] ? squares[3 - axis - a] / (whole - squares[axis]) : 0;
      Profile resistance = line.constant(0);
      resistance[node] = 2 * dt_ * line.scale(Scale::inverse_width, kNode)[node] *
                         line.inverse_lever(axis, kNode)[node] * std::lerp(1 / alfven, 1 / speed, along);
      form.add_square(resistance, E[a].mean(a, Weights::volume));
    }
  }
  return E;
}

// Eliminating b from 2 b . Q - b . R^-1 b leaves Q . R Q.
void TensionModel::add_resistive_tension(const Stencils& change, unsigned turns, Form& form) const {
  const Line& line = form.line();
  const Stencils left = for_each_axis([&](int a) {
    return change[a].taps().empty() ? change[a] : form.add_unknown({Form::kAuxiliary, face(a)}, turns);
  });
  const Stencils current = curl(left, {-1, -1});
  for (int a = 0; a < 3; ++a) {
    form.add_product(line.constant(2 * dt_), left[a], change[a]);
    form.add_square(line.constant(-1), left[a]);
    form.add_square(-spread_[a][line.axis()].mean * off_conductors(line, a), current[a]);
  }
}

// Their means say little of a field that is no profile.
bool TensionModel::knows_gradients(int axis) const {
  constexpr double kMostVariance = 0.1;
  if (!gradients_) return false;
  double variance = 0;
  double square = 0;
  for (const auto* vector : {&gradients_->current, &gradients_->push}) {
    const bool is_push = vector == &gradients_->push;
    for (const Averages& component : *vector) {
      // As the squares of rates.
      Profile unit = density_[axis].mean;
      if (is_push)
        unit *= 1e-300 + modulus_[axis].mean + field_[0][axis].square + field_[1][axis].square +
                field_[2][axis].square;
      variance += Profile(component[axis].variance() / unit).sum();
      square += Profile(component[axis].square / unit).sum();
    }
  }
  return variance < kMostVariance * square;
}

void TensionModel::add_push(const Stencils& flow, Form& form) const {
  const Line& line = form.line();
  const int axis = line.axis();
  Stencil carried(line, kNode);
  for (int a = 0; a < 3; ++a)
    carried = std::move(carried) +
              (significant(gradients_->push, a, axis) * flow[a]).mean(a, Weights::volume, {1, 1});
  Profile weight = dt_ * dt_ * gradients_->share[axis].mean;
  for (int end = 0; end < 2; ++end) {
    if (line.traits(end).open) weight[line.outermost(end, kNode)] = 0;
  }
  form.add_product(weight, carried, divergence(flow, flow_mirror(line)), Form::Kind::optional);
}

void TensionModel::add_current(const Stencils& flow, const Stencils& change, Form& form) const {
  const Line& line = form.line();
  Field current;
  for (int a = 0; a < 3; ++a) current[a] = significant(gradients_->current, a, line.axis());
  const Stencils source = cross_on_faces(flow, current, matrix_.multiplies(), flow_mirror(line));
  for (int a = 0; a < 3; ++a)
    form.add_product(line.constant(-dt_ * dt_), source[a], change[a], Form::Kind::optional);
}

void TensionModel::add_field(const Stencils& flow, bool with_current, Form& form) const {
  const Line& line = form.line();
  const int axis = line.axis();
  const bool diffuses = matrix_.diffusion() > 0;
  const Profile none = line.constant(0);
  const auto change_by = [&](const Field& field) { return curl(electric_field(flow, field, form)); };
  const auto add_tension = [&](const Stencils& change) {
    for (const Stencil& component : change)
      form.add_square(line.constant(dt_ * dt_), component,
                      diffuses ? Form::Kind::diffused : Form::Kind::plain);
  };
  for (int a = 0; a < 3 && diffuses; ++a) {
    // Twice what is across the profile stands for the whole wave number.
    const Profile spread = spread_[a][axis].mean * pow(line.inverse_lever(a, kCell), 2.0);
    form.spread[a] = 2 * spread.sum() / line.count();
  }

  // A component along a mirrored axis makes changes of the other parity than the rest. Only one
  // of these groups can diffuse along the profile, which is the strongest.
  const auto group_of = [&](int a) { return form.is_mirrored(a) ? a : axis; };
  Real3 strength{};
  Field mean{none, none, none};
  for (int a = 0; a < 3; ++a) {
    const Planes& planes = field_[a][axis];
    if (stiffness(planes.mean * planes.mean, axis) > kNegligible) mean[a] = planes.mean;
    strength[group_of(a)] += Profile(mean[a] * mean[a]).sum();
  }
  const int strongest = static_cast<int>(std::ranges::max_element(strength) - strength.begin());
  unsigned turns = 0;
  for (int a = 0; a < 3; ++a) {
    Field rest{none, none, none};
    rest[a] = field_[a][axis].variance();
    if (diffuses && group_of(a) != strongest) rest[a] += pow(std::exchange(mean[a], none), 2.0);
    if (form.is_mirrored(a) && a != strongest) turns |= edge(a);
    if (!(stiffness(rest[a], axis) > kNegligible)) continue;
    rest[a] = sqrt(rest[a]);
    add_tension(change_by(rest));
  }
  if (strength[strongest] == 0) return;
  const Stencils change = change_by(mean);
  if (diffuses) return add_resistive_tension(change, turns, form);
  add_tension(change);
  if (with_current) add_current(flow, change, form);
}

void TensionModel::add_holds(const Line& line, Block& block) const {
  const int across = block.held_axis;
  for (int n = 0; n < std::ssize(block.form.unknowns()); ++n) {
    const int c = block.form.unknowns()[n].component;
    if (c == Form::kAuxiliary) continue;
    const Profile rho = line.mean(density_[line.axis()].mean, kNode, c);
    for (int end = 0; end < 2; ++end) {
      if (c != across && block.families[across].given[end]) continue;
      if (line.spec().boundary[across][end].traits().open && !block.families[across].given[end]) continue;
      const std::vector<double>& drags = sides_[side_number(across, end)][c].along[line.axis()];
      const int outermost = end * (line.spec().count(across, edge(c)) - 1);
      for (int place = 0; place < std::ssize(drags); ++place) {
        if (drags[place] > 0) block.holds.push_back({n, outermost, place, drags[place] * rho[place]});
      }
    }
  }
}

// Otherwise the field that crosses it ties the flow along it, as in the even modes of a wall.
bool TensionModel::gives_way(int axis, int normal, int end) const {
  if (normal == axis || !grid_.spec().boundary[normal][end].traits().open) return false;
  Profile rest = 1e-3 * modulus_[axis].mean + viscosity_[axis].mean / dt_;
  for (const int c : {(normal + 1) % 3, (normal + 2) % 3}) rest += field_[c][axis].square;
  return field_[normal][axis].square.sum() < rest.sum();
}

std::vector<Slot> TensionModel::missed_edges(int axis, int lone) const {
  // They still compress the field. Smooth flows do so least, and this part of the diagonal serves best.
  constexpr double kOfDiagonal = 0.05;
  const Metric& metric = grid_.metric();
  std::vector<Slot> missed;
  for (const Side& side : grid_.sides()) {
    for (const int c : {(side.axis + 1) % 3, (side.axis + 2) % 3}) {
      if (c == lone || !gives_way(axis, side.axis, side.end)) continue;
      for_each_index(grid_.owned(edge(c)).plane(side.axis, side.node), [&](const Index3& at) {
        const Index3 inner = side.inside(at);
        const double across =
            std::hypot(matrix_.field()[side.axis][at], matrix_.field()[3 - side.axis - c][inner]);
        double diagonal = matrix_.density()[at] +
                          kOfDiagonal * std::pow(dt_ * across * metric.inverse_length(c, at, edge(c)), 2);
        for (int a = 0; a < 3 && matrix_.viscosity() != nullptr; ++a)
          diagonal += dt_ * (*matrix_.viscosity())[at] * std::pow(metric.inverse_length(a, at, edge(c)), 2);
        missed.push_back({packed_index(grid_, c, at), 1 / (grid_.part(at, edge(c)) * diagonal)});
      });
    }
  }
  return missed;
}

Profile TensionModel::middle_density(const Line& line, int component) const {
  const Planes& rho = density_[line.axis()];
  return line.mean(sqrt(rho.least * rho.most), kNode, component);
}

// The middle density times F keeps the waves that nothing resists, and those feel the true density.
std::vector<double> TensionModel::density_defect(const Line& line) const {
  const NodeField& rho = matrix_.density();
  const int axis = line.axis();
  std::vector<double> defect;
  defect.reserve(3 * grid_.box().size());
  for (int c = 0; c < 3; ++c) {
    const Profile middle = middle_density(line, c);
    const double* own = &middle[grid_.start(axis)];
    const std::ptrdiff_t step = grid_.spec().active(c) ? grid_.stride(c) : 0;
    for_each_index(grid_.box(), [&](const Index3& at) {
      const double* node = rho.data() + grid_.offset(at);
      const double reference = own[at[axis]];
      defect.push_back(grid_.part(at, edge(c)) * reference * (2 * reference / (node[0] + node[step]) - 1));
    });
  }
  return defect;
}

// The blocks take one mean of sin(theta). In these units their divergence is still the true one, so a stiff
// gas does not resist what it should not.
void TensionModel::add_polar_units(const Line& line, std::vector<Slot>& units) const {
  const GridSpec& spec = grid_.spec();
  if (spec.coordinates != Coordinates::spherical || !line.has_real_modes(1) || !spec.active(2)) return;
  for_each_index(grid_.box(), [&](const Index3& at) {
    units.push_back(
        {packed_index(grid_, 2, at), grid_.metric().scale(Scale::lever_z, 1, at[1]) / line.mean_area(1)});
  });
}

Block TensionModel::block_of(const Line& line, unsigned components, bool twice) const {
  const bool alone = std::has_single_bit(components);
  const int axis = line.axis();
  Block block(line, held_axis(axis));
  Form& form = block.form;
  const Stencils flow = for_each_axis([&](int c) {
    if (!is_staggered(components, c)) return Stencil(line, edge(c));
    const auto side = [&](int normal, int end) -> const SideDrag& {
      return sides_[side_number(normal, end)][c];
    };
    Stencil value = form.add_unknown({c, edge(c), {side(axis, 0).held == 1, side(axis, 1).held == 1}});
    const Profile rho = line.mean(density_[axis].mean, kNode, c);
    Profile inertia = twice ? middle_density(line, c) : rho;
    for (int end = 0; end < 2; ++end) {
      // A side that holds most of its points is nearer to one that holds all.
      const double drag = side(axis, end).held > 0.5 ? stiffness(field_[axis][axis].square, axis) : 0;
      const int outermost = line.outermost(end, edge(c));
      if (!line.traits(end).open) inertia[outermost] += (side(axis, end).mean + drag) * rho[outermost];
      // Where it compresses nothing, the modes themselves can hold it.
      for (int other = 0; other < 3; ++other) {
        block.families[other].given[end] = alone ? side(other, end).held == 1 : gives_way(axis, other, end);
        block.families[other].dual = alone;
      }
    }
    form.add_square(inertia, value);
    return value;
  });
  if (matrix_.modulus() != nullptr)
    form.add_square(dt_ * dt_ * modulus_[axis].mean, divergence(flow, {-1, -1}));
  if (matrix_.viscosity() != nullptr) add_viscosity(flow, form);
  // The second pass is positive only if nothing is softer than the inertia.
  const bool with_gradients = !twice && knows_gradients(axis);
  if (with_gradients) add_push(flow, form);
  add_field(flow, with_gradients, form);
  if (block.held_axis >= 0) add_holds(line, block);
  return block;
}

Averaged TensionModel::along(const Line& line, bool twice) const {
  const int axis = line.axis();
  Averaged result;
  const int lone = lone_component(axis);
  result.blocks.push_back(block_of(line, lone < 0 ? kCell : face(lone), twice));
  if (lone >= 0) result.blocks.push_back(block_of(line, edge(lone), twice));
  result.units = units_[axis];
  if (held_axis(axis) >= 0) {
    const std::vector<Slot>& across = units_[held_axis(axis)];
    result.units.insert(result.units.end(), across.begin(), across.end());
    std::ranges::sort(result.units, {}, &Slot::index);
    result.units.erase(std::ranges::unique(result.units, {}, &Slot::index).begin(), result.units.end());
  }
  add_polar_units(line, result.units);
  result.apart = missed_edges(axis, lone);
  if (twice) result.defect = density_defect(line);
  return result;
}

}  // namespace fvfeec::profile
