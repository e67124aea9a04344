#pragma once

#include <array>
#include <cstdint>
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
  /// The state has the ghosts of rho, p and B.
  std::function<void(Array& values, double time, const State& state)> of_state{};
  double constant = 0;
  /// The value at an own node if the gas there had this density and pressure. It may be NaN, and is not
  /// collective.
  using OfGas = std::function<double(const Index3& node, double rho, double p)>;
  /// Given, beside `of_state`, for a source that depends on rho, p or T. The result keeps what else it needs
  /// of the state.
  std::function<OfGas(double time, const State& state)> of_gas{};
  bool depends_on_flow = false;
  std::string label{};  ///< names it in a message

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

/// Random driving of turbulence.
struct Stir {
  double power = 0;                  ///< per mass; zero turns it off
  std::array<double, 2> band{1, 2};  ///< of wave numbers, in units of 2 pi over the longest side
  double time = 0;                   ///< of correlation
  double compressive = 0;            ///< the part of the force's square
  double helicity = 0;               ///< from -1 to 1
  std::int64_t seed = 1;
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
  std::optional<Source> resistivity{};
  // Only imex takes the rest, and a resistivity that varies.
  Source parallel_conductivity{};
  std::map<std::string, Source> diffusivities{};  ///< by the scalars' names
  Source drag{};
  std::array<Source, 3> electric_field{};  ///< on the edges
  Real3 rotation{};
  Source sound_speed{};  ///< of a gas with Gas::isothermal
  Stir stir{};

  Source& named(const std::string& option) { return option == "heating" ? heating : others[option]; }
};

}  // namespace fvfeec
