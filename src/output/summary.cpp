#include "output/summary.hpp"

#include <fstream>
#include <nlohmann/json.hpp>

#include "output/file_names.hpp"
#include "parallel/posix_file.hpp"

namespace fvfeec {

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
  const Json json{{"status", summary.status},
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
                  {"version", FVFEEC_VERSION}};
  // The reason may quote a path that is not UTF-8.
  writing(path,
          [&] { write_atomically(path, json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n"); });
}

}  // namespace fvfeec
