#include "sides/side_field.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "derham/cross_product.hpp"
#include "kernel/arithmetic.hpp"
#include "kernel/loop.hpp"

namespace fvfeec {

std::string memory_name(int side, std::string_view quantity) {
  return fmt::format("{}_{}", kSideNames[side], quantity);
}

std::string field_name(int side, int component) {
  return memory_name(side, fmt::format("field_{}", kAxisNames[component]));
}

double extrapolate(const Side& side, const Array& values, Scale weight, const Index3& at) {
  const auto layer = [&](int depth) {
    const Index3 inner = moved(side.inside(at), side.axis, -depth * side.outward);
    const Metric& metric = values.grid().metric();
    return values[inner] * (metric.scale(weight, side.axis, inner[side.axis], kCell) /
                            metric.scale(weight, side.axis, side.inner, kCell));
  };
  const double outer = layer(0) - layer(1);
  const double middle = layer(1) - layer(2);
  const double inner = layer(2) - layer(3);
  // Neither a jump nearby nor noise may show on the side.
  const auto within = [](double value, double bound) {
    return std::clamp(value, std::min(bound, 0.0), std::max(bound, 0.0));
  };
  const double slope = within(within(outer, 2 * middle), 4 * inner);
  const double bend = within(outer - middle, 2 * (middle - inner));
  return layer(0) + 0.5 * slope + 0.375 * std::clamp(bend, -std::abs(slope), std::abs(slope));
}

void remember_field(int side, State& state) {
  const Grid& grid = state.grid();
  for (const int component : tangents_of(side / 2)) {
    const auto [entry, is_new] = state.side_memory.try_emplace(field_name(side, component), grid, side);
    SidePlane& field = entry->second;
    for (const Side& touched : grid.sides()) {
      if (!is_new || touched.number() != side || touched.boundary.traits().is_axis) continue;
      // The component along x has no lever, and lies only in sides along which that of y does not vary.
      const Scale lever = for_component(Scale::lever_y, std::max(component, 1));
      for_each_index(field.own(), [&](const Index3& at) {
        field[at] = extrapolate(touched, state.B[component], lever, at);
      });
    }
    field.fill_ghosts(face(component));
  }
}

void add_held_current(const SideValues& given, const State& state, const FaceField& B, double factor,
                      int layers, EdgeField& J) {
  for (const Side& side : B.grid().sides()) {
    if (!side.boundary.traits().holds_field) continue;
    for (const int component : tangents_of(side.axis)) {
      const std::optional<SidePlane>& driven = given.of(side.number()).field[component];
      const SidePlane& held = driven ? *driven : state.side_memory.at(field_name(side.number(), component));
      const Array& inside = B[component];
      add_sheet(
          side, component, layers,
          [&](const Index3& at) {
            const Metric& metric = B.grid().metric();
            const double levers = driven ? metric.lever(component, at, face(component) & ~edge(side.axis)) /
                                               metric.lever(component, side.inside(at), face(component))
                                         : 1;
            return factor * (levers * held[at] - inside[side.inside(at)]);
          },
          J);
    }
  }
}

void for_each_borne_force(const FieldProduct& product, const EdgeField& J,
                          const std::function<void(int, const Index3&, double)>& take) {
  const Grid& grid = J.grid();
  for (const Side& side : grid.sides()) {
    const SideTraits traits = side.boundary.traits();
    if (!traits.holds_field || !traits.impermeable || traits.is_axis) continue;
    EdgeField own(grid);
    for (const int axis : tangents_of(side.axis)) {
      for_each_index(grid.box(2).plane(side.axis, side.node), [&](const Index3& at) {
        own[axis][at] = J[axis][at];
        own[axis][moved(at, side.axis, -side.outward)] = 0;
      });
    }
    const Box edges = grid.box(1, 0).plane(side.axis, side.inner);
    EdgeField force(grid);
    product.visit([&](const auto& B) { compute(grid, edges, set(force, lorentz_force(own, B))); });
    for_each_index(edges, [&](const Index3& at) { take(side.axis, at, force[side.axis][at]); });
  }
}

void take_borne_force(const FieldProduct& product, const EdgeField& J, double factor, double* packed) {
  const Grid& grid = J.grid();
  for_each_borne_force(product, J, [&](int axis, const Index3& at, double force) {
    if (grid.box().contains(at)) packed[packed_index(grid, axis, at)] -= factor * force;
  });
}

void write_given_field(const Side& side, const SideValues& given, FaceField& B) {
  for (const int component : tangents_of(side.axis)) {
    const std::optional<SidePlane>& field = given.of(side.number()).field[component];
    if (!field) continue;
    for_each_index(B.grid().box(SidePlane::kLayers).plane(side.axis, side.inner), [&](const Index3& at) {
      B[component][at] = B[component][moved(at, side.axis, side.outward)] = (*field)[at];
    });
  }
}

}  // namespace fvfeec
