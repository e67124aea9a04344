#include "output/summary.hpp"

#include <fmt/format.h>

#include <fstream>
#include <map>
#include <nlohmann/json.hpp>
#include <numeric>

#include "io/posix_file.hpp"
#include "output/file_names.hpp"

namespace fvfeec {

void Summary::count(const StepReport& step) {
  ++step_limits[static_cast<int>(step.limit)];
  mended_nodes += step.mended;
  for (std::size_t n = 0; n < retry_causes.size(); ++n) retry_causes[n] += step.retry_causes[n];
}

std::int64_t Summary::retries() const { return std::reduce(retry_causes.begin(), retry_causes.end()); }

std::string describe_counts(std::span<const std::string_view> names, std::span<const std::int64_t> counts) {
  std::multimap<std::int64_t, std::string_view, std::greater<>> sorted;
  for (std::size_t n = 0; n < names.size(); ++n) {
    if (counts[n] > 0) sorted.emplace(counts[n], names[n]);
  }
  std::string text;
  for (const auto& [count, name] : sorted)
    text += fmt::format("{}{} {}", text.empty() ? "" : ", ", name, count);
  return text;
}

std::int64_t peak_memory_bytes(const Communicator& comm) {
  // Not getrusage, whose maximum includes that of the process that started this one.
  std::ifstream status("/proc/self/status");
  double kibibytes = 0;
  for (std::string word; status >> word;) {
    if (word == "VmHWM:") status >> kibibytes;
  }
  return static_cast<std::int64_t>(comm.sum(1024 * kibibytes));
}

void write_summary(const std::filesystem::path& path, const Summary& summary) {
  using Json = nlohmann::ordered_json;
  Json errors = Json::object();
  for (const ExactError& error : summary.errors) {
    errors[error.variable] = {{"l1", error.l1}, {"l2", error.l2}, {"linf", error.linf}};
  }
  const auto by_name = [](const auto& names, const auto& counts) {
    Json object = Json::object();
    for (std::size_t n = 0; n < names.size(); ++n) {
      if (counts[n] > 0) object[std::string(names[n])] = counts[n];
    }
    return object;
  };
  Json measures = Json::object();
  for (const auto& [name, value] : summary.measures) measures[name] = value;
  Json json{{"status", summary.status},
            {"reason", summary.reason},
            {"steps", summary.steps},
            {"first_step", summary.first_step},
            {"time", summary.time},
            {"ranks", summary.ranks},
            {"cells", summary.cells},
            {"setup_seconds", summary.setup_seconds},
            {"stepping_seconds", summary.stepping_seconds},
            {"output_seconds", summary.output_seconds},
            {"zone_steps_per_second", summary.zone_steps_per_second()},
            {"peak_memory_bytes", summary.peak_memory_bytes},
            {"errors", errors},
            {"version", FVFEEC_VERSION},
            {"step_limits", by_name(kStepLimitNames, summary.step_limits)},
            {"retries", summary.retries()},
            {"retry_causes", by_name(kRetryCauseNames, summary.retry_causes)},
            {"mended_nodes", summary.mended_nodes},
            {"measures", measures}};
  if (const auto& worst = summary.unsteadiness)
    json["unsteadiness"] = {{"variable", worst->variable}, {"rate", worst->rate}};
  // The reason may quote a path that is not UTF-8.
  writing(path,
          [&] { write_atomically(path, json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n"); });
}

}  // namespace fvfeec
