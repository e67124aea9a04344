#pragma once

#include <array>
#include <functional>
#include <map>
#include <optional>
#include <string>

#include "mesh/field.hpp"

namespace fvfeec {

struct State;

/// A coefficient, or the strength of a source: a constant, a field of position and time, or a function of the
/// state. The default is zero. The functions fill an array's own points, where its stagger puts them. They
/// are collective, and may throw a SharedError.
struct Source {
  enum class Kind { constant, field, of_state };

  std::function<void(Array& values, double time)> sample{};
  bool depends_on_time = false;
  /// It sees the state at the start of each step.
  std::function<void(Array& values, double time, const State& state)> of_state{};
  double constant = 0;

  Kind kind() const { return of_state ? Kind::of_state : sample ? Kind::field : Kind::constant; }
  explicit operator bool() const { return kind() != Kind::constant || constant != 0; }

  void fill(Array& values, double time, const State& state) const {
    if (of_state) return of_state(values, time, state);
    if (sample) return sample(values, time);
    values.fill(constant);
  }
  /// Whether it must be filled anew for a new state, at the same or another time.
  bool is_stale(bool at_other_time) const {
    return (depends_on_time && at_other_time) || kind() == Kind::of_state;
  }
};

/// A value on one side, as a function of place and time.
struct SideSource {
  /// At the point with this global index and stagger, moved along the normal onto the side. Not collective.
  std::function<double(const Index3& index, Stagger stagger, double time)> at{};
  bool depends_on_time = false;
  std::string label{};  ///< names it in a message

  explicit operator bool() const { return static_cast<bool>(at); }
};

/// What drives one side. What is not given is left to its Boundary, or to the initial state.
struct SideSources {
  std::array<SideSource, 3> velocity{};  ///< of a no-slip wall or a `fixed` side
  SideSource temperature{};              ///< of a wall
  SideSource heat_flux{};                ///< through a wall, into the gas
  SideSource p{};                        ///< on a `fixed` side, or outside an open one
  // On a `fixed` side.
  SideSource rho{};
  std::array<SideSource, 3> field{};  ///< the tangential components
  std::map<std::string, SideSource> scalars{};
};

struct Sources {
  std::array<Source, 3> acceleration{};
  Source heating{};  ///< per volume
  /// The others of terms/sources/kinds.cpp, by their options' names.
  std::map<std::string, Source> others{};
  /// These take the place of the constants in Gas.
  std::optional<Source> viscosity{};
  std::optional<Source> conductivity{};
  std::array<SideSources, 6> sides{};  ///< by `side_number`

  Source& named(const std::string& option) { return option == "heating" ? heating : others[option]; }
};

}  // namespace fvfeec
