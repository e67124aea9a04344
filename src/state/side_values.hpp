#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "mesh/side_plane.hpp"
#include "state/sources.hpp"

namespace fvfeec {

/// What SideSources give, on the grid and at one time. All but the accessors is collective, and throws a
/// RunError that names the option, the place and the time of a value that cannot be.
class SideValues {
 public:
  /// Empty where nothing is given. A velocity lies on its edges, and a field on those of its current.
  struct OfSide {
    std::array<std::optional<SidePlane>, 3> velocity;
    std::array<std::optional<SidePlane>, 3> field;
    std::optional<SidePlane> temperature;
    std::optional<SidePlane> heat_flux;
    std::optional<SidePlane> p;
    std::optional<SidePlane> rho;
    std::map<std::string, std::optional<SidePlane>> scalars;

    Real3 fastest{};  ///< the largest of each component of that velocity

    bool moves() const { return velocity[0] || velocity[1] || velocity[2]; }
  };
  /// How one value changes over an interval. Each number is the largest on its side.
  struct Course {
    std::string name;  ///< the components of a vector share theirs
    bool is_velocity;
    double size;       ///< at t = 0
    double departure;  ///< from that, at the end
    double change;
    double bend;  ///< how far the middle lies from the mean of the ends
  };

  SideValues(const Grid& grid, const std::array<SideSources, 6>& sources, double time);
  SideValues(const SideValues&) = delete;
  SideValues& operator=(const SideValues&) = delete;
  ~SideValues() = default;

  const OfSide& of(int side) const { return sides_[side]; }
  bool is_empty() const { return entries_.empty(); }
  bool depends_on_time() const;

  void move_to(double time);
  /// Of those that depend on time.
  std::vector<Course> courses(double time, double dt) const;

 private:
  struct Entry {
    std::string name;
    SideSource source;
    Stagger stagger;
    bool positive;
    double* fastest;  ///< null unless it is a velocity
    SidePlane* values;
  };

  void sample(const Entry& entry, double time) const;

  const Grid& grid_;
  std::array<OfSide, 6> sides_;
  std::vector<Entry> entries_;
  double time_;
};

}  // namespace fvfeec
