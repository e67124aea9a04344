#include "solvers/profile/models/tension_terms.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solvers/profile/models/products.hpp"
#include "solvers/tension_survey.hpp"

namespace fvfeec::profile {
namespace {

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

}  // namespace

TensionTerms::TensionTerms(const TensionOperator& matrix)
    : matrix_(matrix), grid_(matrix.density().grid()), dt_(matrix.dt()) {
  const FaceField& B = matrix.field();
  const EdgeField* eta = matrix.resistivity();
  std::vector<const Array*> arrays{&matrix.density(), &B.x, &B.y, &B.z, matrix.modulus(), matrix.viscosity()};
  if (eta != nullptr) arrays.insert(arrays.end(), {&eta->x, &eta->y, &eta->z});
  const TensionOperator::Gradients* slopes = matrix.gradients();
  if (slopes != nullptr) {
    const auto& [J, push, share, steepness] = *slopes;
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
}

Profile TensionTerms::field_squared(int axis) const {
  return field_[0][axis].square + field_[1][axis].square + field_[2][axis].square;
}

double TensionTerms::stiffness(const Profile& modulus, int axis) const {
  return dt_ * dt_ * largest_wave_number_squared(grid_) * Profile(modulus / density_[axis].mean).max();
}

double TensionTerms::whole_stiffness(int axis) const {
  return stiffness(modulus_[axis].mean + viscosity_[axis].mean / dt_ + field_squared(axis), axis);
}

void TensionTerms::add_viscosity(const Stencils& flow, Form& form) const {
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
Stencils TensionTerms::electric_field(const Stencils& flow, const Field& field, Form& form) const {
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
void TensionTerms::add_resistive_tension(const Stencils& change, unsigned turns, Form& form) const {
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
bool TensionTerms::knows_gradients(int axis) const {
  constexpr double kMostVariance = 0.1;
  if (!gradients_) return false;
  double variance = 0;
  double square = 0;
  for (const auto* vector : {&gradients_->current, &gradients_->push}) {
    const bool is_push = vector == &gradients_->push;
    for (const Averages& component : *vector) {
      // As the squares of rates.
      Profile unit = density_[axis].mean;
      if (is_push) unit *= 1e-300 + modulus_[axis].mean + field_squared(axis);
      variance += Profile(component[axis].variance() / unit).sum();
      square += Profile(component[axis].square / unit).sum();
    }
  }
  return variance < kMostVariance * square;
}

void TensionTerms::add_push(const Stencils& flow, Form& form) const {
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

void TensionTerms::add_current(const Stencils& flow, const Stencils& change, Form& form) const {
  const Line& line = form.line();
  Field current;
  for (int a = 0; a < 3; ++a) current[a] = significant(gradients_->current, a, line.axis());
  const Stencils source = cross_on_faces(flow, current, matrix_.multiplies(), flow_mirror(line));
  for (int a = 0; a < 3; ++a)
    form.add_product(line.constant(-dt_ * dt_), source[a], change[a], Form::Kind::optional);
}

void TensionTerms::add_field(const Stencils& flow, bool with_current, Form& form) const {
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

void TensionTerms::add_to(const Stencils& flow, bool may_soften, Form& form) const {
  const int axis = form.line().axis();
  if (matrix_.modulus() != nullptr)
    form.add_square(dt_ * dt_ * modulus_[axis].mean, divergence(flow, {-1, -1}));
  if (matrix_.viscosity() != nullptr) add_viscosity(flow, form);
  const bool with_gradients = may_soften && knows_gradients(axis);
  if (with_gradients) add_push(flow, form);
  add_field(flow, with_gradients, form);
}

}  // namespace fvfeec::profile
