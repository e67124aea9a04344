#include "diagnostics/faults.hpp"

#include <fmt/format.h>

#include <cmath>
#include <limits>

#include "mesh/describe_position.hpp"
#include "state/survey.hpp"

namespace fvfeec {
namespace {

struct Worst {
  double value;
  std::string place;
};

/// A value that is not finite counts as minus infinity, and without `positive` all others count as infinity.
Worst find_worst(const Array& values, bool positive) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  double lowest = kInfinity;
  Index3 where{};
  for_each_index(values.owned(), [&](const Index3& at) {
    const double rank = !std::isfinite(values[at]) ? -kInfinity : positive ? values[at] : kInfinity;
    if (rank < lowest) {
      lowest = rank;
      where = at;
    }
  });
  const Grid& grid = values.grid();
  const Communicator& comm = grid.comm();
  Worst worst{comm.min(lowest), describe_position(grid.spec(), grid.position(where, values.stagger()))};
  comm.broadcast(worst.place, static_cast<int>(comm.min(lowest == worst.value ? comm.rank() : comm.size())));
  return worst;
}

}  // namespace

std::optional<std::string> find_fault(const std::string& quantity, const Array& values, bool positive) {
  const auto [value, place] = find_worst(values, positive);
  if (value > 0) return std::nullopt;
  return std::isfinite(value) ? fmt::format("the {} is not positive ({:.3g}) at {}", quantity, value, place)
                              : fmt::format("the {} is not finite at {}", quantity, place);
}

std::string describe_lowest(const std::string& quantity, const Array& values) {
  const auto [value, place] = find_worst(values, true);
  return fmt::format("the lowest {} is {:.3g} at {}", quantity, value, place);
}

std::optional<std::string> find_fault(const GasLaw& law, const State& state, const EdgeField& u) {
  if (auto fault = find_fault("density", state.rho, true)) return fault;
  for (int axis = 0; axis < 3; ++axis) {
    if (auto fault = find_fault("magnetic field", state.B[axis], false)) return fault;
    if (auto fault = find_fault("velocity", u[axis], false)) return fault;
  }
  if (auto fault = find_fault("pressure", state.p, true)) return fault;
  return find_fault("pressure", pressure_from_energy(law, state, u), true);
}

}  // namespace fvfeec
