#include "solvers/profile/models/tension_model.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>

#include "kernel/arithmetic.hpp"
#include "solvers/tension_survey.hpp"

namespace fvfeec::profile {
namespace {

/// Below this stiffness, it does no harm to zero the flow in a wall afterwards.
constexpr double kLeastHeld = 20;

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
    : matrix_(matrix), grid_(matrix.density().grid()), dt_(matrix.dt()), terms_(matrix) {
  const std::vector<double> units = matrix.units();
  const auto drag = [&](const Side& side, int c, const Index3& at) {
    const std::ptrdiff_t slot = packed_index(grid_, c, at);
    if (matrix.is_given(slot)) return std::numeric_limits<double>::infinity();
    if (side.boundary.traits().open) return c == side.axis ? dashpot(matrix, side, at) : 0.0;
    if (units.empty() || c == side.axis || units[slot] == 1) return 0.0;
    units_[side.axis].push_back({slot, 1 / units[slot]});
    return 1 / (units[slot] * units[slot]) - 1;
  };
  sides_ = survey_sides(grid_, std::array{edge(0), edge(1), edge(2)}, drag);
}

int TensionModel::held_axis(int axis) const {
  return terms_.whole_stiffness(axis) > kLeastHeld ? holding_axis(grid_, sides_, axis) : -1;
}

int TensionModel::lone_component(int axis) const {
  const GridSpec& spec = grid_.spec();
  if (spec.active_axes() != 2) return -1;
  const int lone = spec.active(0) ? spec.active(1) ? 2 : 1 : 0;
  const int other = 3 - axis - lone;
  // A field at a slant to the plane couples it to the flow that compresses that field.
  const auto squared = [&](int c) {
    return Profile(terms_.field(c, axis).mean * terms_.field(c, axis).mean);
  };
  const Profile within = has_waves(spec, other) ? Profile(squared(axis) + squared(other)) : squared(axis);
  const bool couples = terms_.stiffness(within, axis) > TensionTerms::kNegligible &&
                       terms_.stiffness(squared(lone), axis) > TensionTerms::kNegligible &&
                       Profile(squared(lone) - 1e-3 * (within + terms_.modulus(axis).mean)).max() > 0;
  const bool is_polar = other == 1 && spec.coordinates == Coordinates::spherical;
  return couples && !is_polar && (held_axis(axis) >= 0 || !has_drag(spec, sides_, other)) ? -1 : lone;
}

Prospect TensionModel::prospect(int axis) const {
  const GridSpec& spec = grid_.spec();
  const double k2 = largest_wave_number_squared(grid_);
  const auto contrast = [&](const Planes& planes, double factor) {
    const Planes& rho = terms_.density(axis);
    const Profile typical = rho.mean + factor * planes.mean;
    return Profile((rho.mean + factor * planes.most) / typical).max() *
           Profile(typical / (rho.mean + factor * planes.least)).max();
  };
  const Profile viscous = 1 + k2 * dt_ * terms_.viscosity(axis).mean / terms_.density(axis).mean;
  // Few waves are short along all axes where the cells are thinnest.
  double typical_k2 = 0;
  for (int a = 0; a < 3; ++a) typical_k2 += 4 * grid_.inverse_spacing(a) * grid_.inverse_spacing(a);
  const Profile kept =
      (k2 > 0 ? std::sqrt(typical_k2 / k2) : 1) / (viscous * (1 + k2 * terms_.spread(0, axis).mean));
  Profile misfit(spec.count(axis));
  for (int a = 0; a < 3; ++a) {
    misfit += terms_.field(a, axis).variance() / 8;
    if (a == axis || !spec.active(a) || has_waves(spec, a)) continue;
    // Real modes leave out the terms at a slant to their axis, and the means along it are only close.
    for (const int b : {(a + 1) % 3, (a + 2) % 3}) {
      misfit += abs(terms_.field(a, axis).mean * terms_.field(b, axis).mean);
      if (Metric::is_plain(spec, a)) continue;
      const Profile& bent = terms_.field(b, axis).square;
      const Profile of_gas = dt_ * dt_ * k2 * terms_.modulus(axis).mean / terms_.density(axis).mean;
      misfit += spec.active(b) ? Profile(bent / 16) : Profile(bent / (16 + of_gas));
    }
  }
  const Planes& rho = terms_.density(axis);
  Prospect found{.condition = std::max({1 + terms_.stiffness(misfit * kept, axis),
                                        contrast(terms_.modulus(axis), dt_ * dt_ * k2),
                                        contrast(terms_.viscosity(axis), dt_ * k2)}),
                 .density_contrast = Profile(rho.most / rho.mean).max() * Profile(rho.mean / rho.least).max(),
                 .work = matrix_.diffusion() > 0 && terms_.stiffness(terms_.field_squared(axis), axis) >
                                                        TensionTerms::kNegligible
                             ? 20.0
                             : 8.0,
                 .held_axis = held_axis(axis)};

  // What a side across the profile leaves, where its modes are not the operator's.
  const double unmatched = std::sqrt(1 + terms_.whole_stiffness(axis));
  double of_sides = 1;
  for (int side = 0; side < 6; ++side) {
    const int normal = side / 2;
    if (normal == axis || spec.periodic(normal)) continue;
    if (spec.boundary[normal][side % 2].traits().open ||
        (normal != found.held_axis && has_drag(spec, sides_, normal)))
      of_sides = std::max(of_sides, unmatched);
    // Resistivity makes a boundary layer where the field crosses a side.
    if (matrix_.diffusion() > 0)
      of_sides = std::max(
          of_sides, std::sqrt(1 + terms_.stiffness(terms_.field(normal, axis).square * kept, axis)) + 0.5);
  }
  found.condition += of_sides - 1;
  return found;
}

void TensionModel::add_holds(const Line& line, Block& block) const {
  const int across = block.held_axis;
  for (int n = 0; n < std::ssize(block.form.unknowns()); ++n) {
    const int c = block.form.unknowns()[n].component;
    if (c == Form::kAuxiliary) continue;
    const Profile rho = line.mean(terms_.density(line.axis()).mean, kNode, c);
    for (int end = 0; end < 2; ++end) {
      if (c != across && block.families[across].given[end]) continue;
      // The modes of a closed side need no dashpot.
      if (line.spec().boundary[across][end].traits().open && !block.families[across].given[end]) continue;
      const std::vector<double>& drags = sides_[side_number(across, end)][c].along[line.axis()];
      const int outermost = end * (line.spec().count(across, edge(c)) - 1);
      for (int place = 0; place < std::ssize(drags); ++place) {
        if (drags[place] > 0) block.holds.push_back({n, outermost, place, drags[place] * rho[place]});
      }
    }
  }
}

// A field that crosses it needs the flow along it, which only the other modes have. It outweighs a far
// stiffer gas.
bool TensionModel::gives_way(int axis, int normal, int end) const {
  if (normal == axis || !grid_.spec().boundary[normal][end].traits().open) return false;
  Profile rest = 1e-3 * terms_.modulus(axis).mean + terms_.viscosity(axis).mean / dt_;
  for (const int c : {(normal + 1) % 3, (normal + 2) % 3}) rest += terms_.field(c, axis).square;
  return terms_.field(normal, axis).square.sum() < rest.sum();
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
  const Planes& rho = terms_.density(line.axis());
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
    const Profile rho = line.mean(terms_.density(axis).mean, kNode, c);
    Profile inertia = twice ? middle_density(line, c) : rho;
    for (int end = 0; end < 2; ++end) {
      // A side that holds most of its points is nearer to one that holds all.
      const double drag =
          side(axis, end).held > 0.5 ? terms_.stiffness(terms_.field(axis, axis).square, axis) : 0;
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
  // The second pass is positive only if nothing is softer than the inertia.
  terms_.add_to(flow, !twice, form);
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
    const auto is_same = [](const Slot& one, const Slot& other) { return one.index == other.index; };
    result.units.erase(std::unique(result.units.begin(), result.units.end(), is_same), result.units.end());
  }
  add_polar_units(line, result.units);
  result.apart = missed_edges(axis, lone);
  if (twice) result.defect = density_defect(line);
  return result;
}

}  // namespace fvfeec::profile
