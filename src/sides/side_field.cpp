#include "sides/side_field.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace fvfeec {

std::string memory_name(int side, std::string_view quantity) {
  return fmt::format("{}_{}", kSideNames[side], quantity);
}

std::string field_name(int side, int component) {
  return memory_name(side, fmt::format("field_{}", kAxisNames[component]));
}

double extrapolate(const Side& side, const Array& values, const Index3& at) {
  const auto layer = [&](int depth) {
    return values[moved(side.inside(at), side.axis, -depth * side.outward)];
  };
  const double outer = layer(0) - layer(1);
  const double middle = layer(1) - layer(2);
  const double inner_bend = middle - (layer(2) - layer(3));
  // A jump nearby must not show on the side.
  const double steepest = 2 * (std::abs(middle) + std::abs(inner_bend));
  const double bend =
      std::clamp(outer - middle, std::min(2 * inner_bend, 0.0), std::max(2 * inner_bend, 0.0));
  return layer(0) + 0.5 * std::clamp(outer, -steepest, steepest) + 0.375 * bend;
}

void remember_field(int side, State& state) {
  const Grid& grid = state.grid();
  for (const int component : tangents_of(side / 2)) {
    const auto [entry, is_new] = state.side_memory.try_emplace(field_name(side, component), grid, side);
    SidePlane& field = entry->second;
    for (const Side& touched : grid.sides()) {
      if (!is_new || touched.number() != side) continue;
      for_each_index(field.own(),
                     [&](const Index3& at) { field[at] = extrapolate(touched, state.B[component], at); });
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
          [&](const Index3& at) { return factor * (held[at] - inside[side.inside(at)]); }, J);
    }
  }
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
