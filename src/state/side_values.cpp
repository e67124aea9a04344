#include "state/side_values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "mesh/describe_position.hpp"
#include "parallel/error.hpp"
#include "parallel/profile.hpp"

namespace fvfeec {
namespace {

/// Calls `visit(local index, global index)` for the own points of a side.
template <class Visit>
void for_each_point(const SidePlane& plane, Stagger stagger, const Visit& visit) {
  const Grid& grid = plane.grid();
  const Box points = grid.owned(stagger);
  for_each_index(plane.own(), [&](const Index3& at) {
    if (points.contains(at))
      visit(at, Index3{at[0] + grid.start(0), at[1] + grid.start(1), at[2] + grid.start(2)});
  });
}

}  // namespace

SideValues::SideValues(const Grid& grid, const std::array<SideSources, 6>& sources, double time)
    : grid_(grid), time_(time) {
  for (int side = 0; side < std::ssize(sources); ++side) {
    const int normal = side / 2;
    const SideSources& given = sources[side];
    OfSide& values = sides_[side];
    const auto add = [&](const std::string& name, const SideSource& source, std::optional<SidePlane>& plane,
                         Stagger stagger, bool positive, double* fastest = nullptr) {
      if (!source) return;
      entries_.push_back({fmt::format("{}_{}", kSideNames[side], name), source, stagger & ~edge(normal),
                          positive, fastest, &plane.emplace(grid, side)});
    };
    for (int axis = 0; axis < 3; ++axis) {
      add("u", given.velocity[axis], values.velocity[axis], edge(axis), false, &values.fastest[axis]);
      if (axis != normal) add("B", given.field[axis], values.field[axis], face(axis), false);
    }
    add("temperature", given.temperature, values.temperature, kNode, true);
    add("heat_flux", given.heat_flux, values.heat_flux, kNode, false);
    add("p", given.p, values.p, kNode, true);
    add("rho", given.rho, values.rho, kNode, true);
    for (const auto& [name, scalar] : given.scalars)
      add("scalar_" + name, scalar, values.scalars[name], kNode, false);
  }
  for (const Entry& entry : entries_) sample(entry, time);
}

void SideValues::sample(const Entry& entry, double time) const {
  FVFEEC_PROFILE("Sources");
  SidePlane& values = *entry.values;
  grid_.comm().together([&] {
    for_each_point(values, entry.stagger, [&](const Index3& at, const Index3& index) {
      const double value = values[at] = entry.source.at(index, entry.stagger, time);
      if (std::isfinite(value) && (value > 0 || !entry.positive)) return;
      throw RunError(fmt::format("{}: must be {}, but is {:g} at {}, t = {:g}", entry.source.label,
                                 std::isfinite(value) ? "positive" : "finite", value,
                                 describe_position(grid_.spec(), grid_.position(at, entry.stagger)), time));
    });
  });
  values.fill_ghosts(entry.stagger);
  if (entry.fastest == nullptr) return;
  double most = 0;
  for_each_index(values.own(), [&](const Index3& at) { most = std::max(most, std::abs(values[at])); });
  *entry.fastest = grid_.comm().max(most);
}

bool SideValues::depends_on_time() const {
  return std::ranges::any_of(entries_, [](const Entry& entry) { return entry.source.depends_on_time; });
}

void SideValues::move_to(double time) {
  if (time == time_) return;
  time_ = std::nan("");  // a failure leaves the values at no one time
  for (const Entry& entry : entries_) {
    if (entry.source.depends_on_time) sample(entry, time);
  }
  time_ = time;
}

std::vector<SideValues::Course> SideValues::courses(double time, double dt) const {
  FVFEEC_PROFILE("Sources");
  std::vector<Course> found;
  for (const Entry& entry : entries_) {
    if (!entry.source.depends_on_time) continue;
    std::array<double, 4> most{};
    for_each_point(*entry.values, entry.stagger, [&](const Index3& /*at*/, const Index3& index) {
      const auto at = [&](double when) { return entry.source.at(index, entry.stagger, when); };
      const double first = at(0);
      const double before = at(time);
      const double after = at(time + dt);
      const std::array here{first, after - first, after - before,
                            at(time + 0.5 * dt) - 0.5 * (before + after)};
      // A value that is not finite is reported when a stage needs it.
      for (std::size_t n = 0; n < most.size(); ++n) {
        if (std::isfinite(here[n])) most[n] = std::max(most[n], std::abs(here[n]));
      }
    });
    grid_.comm().sum_and_max(most, 0);
    found.push_back({entry.name, entry.fastest != nullptr, most[0], most[1], most[2], most[3]});
  }
  return found;
}

}  // namespace fvfeec
