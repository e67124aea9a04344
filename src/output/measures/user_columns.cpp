#include "output/measures/user_columns.hpp"

#include <cmath>
#include <limits>
#include <utility>

#include "diagnostics/node_values.hpp"
#include "options/measures/column_names.hpp"

namespace fvfeec {
namespace {

constexpr double kNoValue = std::numeric_limits<double>::quiet_NaN();

double finite_or_none(double value) { return std::isfinite(value) ? value : kNoValue; }

}  // namespace

UserColumns::UserColumns(const Config& config, const Stepper& stepper, Gauge& gauge)
    : config_(&config),
      stepper_(&stepper),
      gauge_(&gauge),
      last_integrals_(config.measures.reduced.size(), kNoValue) {}

double UserColumns::reduce(std::size_t index) {
  const ReducedColumn& column = config_->measures.reduced[index];
  const double before = std::exchange(last_integrals_[index], kNoValue);
  const std::optional<NodeField> values = gauge_->sample(column.formula);
  if (!values) return kNoValue;
  const Statistics found = statistics_of(*values);
  last_integrals_[index] = found.integral;
  const double dt = stepper_->clock().dt;
  switch (column.reduction) {
    case Reduction::integral:
      return found.integral;
    case Reduction::mean:
      return found.mean;
    case Reduction::max:
      return found.most;
    case Reduction::min:
      return found.least;
    case Reduction::rate:
      return (found.integral - before) / dt;
    case Reduction::growth:
      return std::log(found.integral / before) / (2 * dt);
  }
  return kNoValue;
}

void UserColumns::measure_probes(Row& row) const {
  const std::vector<Probe>& probes = config_->measures.probes;
  if (probes.empty()) return;
  std::vector<Real3> points;
  for (const Probe& probe : probes) points.push_back(probe.position);
  const std::vector<double> values = values_at_points(GasLaw(config_->gas), stepper_->state(), points);
  auto value = values.begin();
  for (const Probe& probe : probes) {
    for (const std::string& name : probe_column_names(probe, config_->scalar_names)) row[name] = *value++;
  }
}

void UserColumns::measure(Row& row) {
  const std::vector<ReducedColumn>& reduced = config_->measures.reduced;
  for (std::size_t n = 0; n < reduced.size(); ++n) row[reduced[n].name] = finite_or_none(reduce(n));
  measure_probes(row);
}

void UserColumns::resume(const std::set<std::string>& kept, Row& row) {
  const Row stored = row;
  measure(row);
  for (const auto& [name, value] : stored) {
    if (kept.contains(name)) row[name] = value;
  }
}

void UserColumns::derive(Row others, Row& row) const {
  for (const DerivedColumn& column : config_->measures.derived) {
    for (const StateInput& input : column.formula.state_inputs())
      *input.slot = others.contains(input.name) ? others.at(input.name) : kNoValue;
    const double value = column.formula({.time = stepper_->clock().time}).number;
    row[column.name] = others[column.name] = finite_or_none(value);
  }
}

}  // namespace fvfeec
