#include "output/measures/definitions.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace fvfeec {
namespace {

std::string define(const Formula& formula) {
  std::string text = fmt::format("-{} {}", formula.option().name, formula.definition());
  std::ranges::replace(text, '\n', ' ');
  return text;
}

}  // namespace

std::map<std::string, std::string> measure_definitions(const Config& config) {
  const Measures& measures = config.measures;
  std::map<std::string, std::string> all;
  for (const ReducedColumn& column : measures.reduced) all[column.name] = define(column.formula);
  for (const DerivedColumn& column : measures.derived) all[column.name] = define(column.formula);
  for (const Profile& profile : measures.profiles)
    all["-" + profile.formula.option().name] = define(profile.formula);
  for (const Probe& probe : measures.probes)
    all["-" + probe.option.name] = fmt::format("-{} {}", probe.option.name, fmt::join(probe.position, ","));
  for (const Slice& slice : measures.slices) {
    all["-slice_" + slice.name] =
        fmt::format("-slice_{} {}={}", slice.name, kAxisNames[slice.axis], slice.position);
  }
  if (measures.steady_tol)
    all[kSteadyMeasure] = fmt::format("{} {}", *measures.steady_tol, fmt::join(measures.steady_fields, ","));
  return all;
}

std::set<std::string> unchanged_measures(const std::map<std::string, std::string>& before,
                                         const Config& config, std::vector<std::string>& warnings) {
  std::set<std::string> unchanged;
  for (const auto& [name, now] : measure_definitions(config)) {
    const auto then = before.find(name);
    if (then == before.end()) continue;
    if (then->second == now) {
      unchanged.insert(name);
    } else if (name != kSteadyMeasure) {
      warnings.push_back(fmt::format("a measure has changed since the checkpoint: it was {}, and is now {}",
                                     then->second, now));
    }
  }
  return unchanged;
}

}  // namespace fvfeec
