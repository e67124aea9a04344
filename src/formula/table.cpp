#include "formula/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <utility>

#include "formula/formula_functions.hpp"

namespace fvfeec {

Table::Table(GivenOption option, std::vector<double> arguments, std::vector<double> values)
    : option_(std::move(option)), arguments_(std::move(arguments)), values_(std::move(values)) {}

std::string Table::fingerprint() const {
  std::uint64_t digest = 0;
  for (const auto* column : {&arguments_, &values_}) {
    for (const double number : *column) digest = mix(digest, std::bit_cast<std::uint64_t>(number + 0.0));
  }
  return fmt::format("{} rows with the digest {:016x}", arguments_.size(), digest);
}

void Table::note(double argument, std::size_t end, std::size_t inner) {
  constexpr double kRoundOff = 1e-11;  // of a coordinate, with the nudges by which Sampler finds a jump
  const double distance = std::abs(argument - arguments_[end]);
  const double scale = std::abs(arguments_[end]) + std::abs(arguments_[end] - arguments_[inner]);
  const Evaluation& evaluation = current_evaluation();
  if (evaluation.is_trial || distance <= kRoundOff * scale) return;
  // A tie must not depend on the order of the points, and so on the ranks.
  if (std::pair{distance, argument} > std::pair{farthest_.distance, farthest_.argument})
    farthest_ = {distance, argument, evaluation.time};
}

double Table::operator()(double argument) {
  if (!(arguments_[interval_] <= argument && argument < arguments_[interval_ + 1])) {
    if (std::isnan(argument)) return argument;
    if (argument < first() || argument >= last()) {
      const std::size_t end = argument < first() ? 0 : arguments_.size() - 1;
      note(argument, end, end == 0 ? 1 : end - 1);
      return values_[end];
    }
    interval_ = std::ranges::upper_bound(arguments_, argument) - arguments_.begin() - 1;
  }
  const std::size_t n = interval_;
  return std::lerp(values_[n], values_[n + 1],
                   (argument - arguments_[n]) / (arguments_[n + 1] - arguments_[n]));
}

Table::Excursion Table::take_excursion() { return std::exchange(farthest_, {}); }

std::vector<std::string> TableWatch::take_warnings(const Communicator& comm) {
  constexpr double kNone = std::numeric_limits<double>::infinity();
  std::vector<std::string> warnings;
  for (const auto& [name, table] : tables_) {
    const Table::Excursion here = table->take_excursion();
    if (reported_.contains(name)) continue;
    const double distance = comm.max(here.distance);
    if (distance == 0) continue;
    const double argument = comm.max(here.distance == distance ? here.argument : -kNone);
    const double time = comm.min(here.distance > 0 && here.argument == argument ? here.time : kNone);
    reported_.insert(name);
    warnings.push_back(fmt::format(
        "{}: {}({:.9g}) at t = {:.9g} is outside the table's range, from {:.9g} to {:.9g}; the value "
        "at its end is used, with no further warning",
        table->option().label(), name, argument, time, table->first(), table->last()));
  }
  return warnings;
}

}  // namespace fvfeec
