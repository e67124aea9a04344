#include "output/checkpoint.hpp"

#include <cmath>
#include <optional>
#include <sstream>

#include "io/hdf5_checksum.hpp"
#include "output/file_names.hpp"
#include "output/state_file.hpp"
#include "parallel/error.hpp"
#include "parallel/profile.hpp"

namespace fvfeec {
namespace {

namespace fs = std::filesystem;

std::string to_lines(const std::map<std::string, std::string>& options) {
  std::string text;
  for (const auto& [name, value] : options) text.append(name).append(" ").append(value).append("\n");
  return text;
}

std::map<std::string, std::string> from_lines(const std::string& text) {
  std::map<std::string, std::string> options;
  std::istringstream lines(text);
  for (std::string name; std::getline(lines, name, ' ');) std::getline(lines, options[name]);
  return options;
}

void keep_as_previous(const fs::path& current, const fs::path& previous) {
  if (!fs::exists(current)) return;
  fs::remove(previous);
  // With a second link there is no moment without a checkpoint.h5. Some file systems have no links.
  std::error_code failure;
  fs::create_hard_link(current, previous, failure);
  if (failure) fs::rename(current, previous);
}

/// The numbers of a clock that a checkpoint may lack, which are then zero, by their attributes.
template <class ClockType>
auto optional_numbers(ClockType& clock) {
  auto& pace = clock.pace;
  return std::array{std::pair{"dt_retry", &pace.dt_retry},
                    std::pair{"dt_change", &pace.dt_change},
                    std::pair{"dt_growth", &pace.dt_growth},
                    std::pair{"growth_x", &pace.growth[0]},
                    std::pair{"growth_y", &pace.growth[1]},
                    std::pair{"growth_z", &pace.growth[2]},
                    std::pair{"peak_force", &pace.source_peaks[0]},
                    std::pair{"peak_heating", &pace.source_peaks[1]},
                    std::pair{"numerical_heat", &clock.numerical_heat}};
}

/// Release 1.0 has no -energy, and another name for the compact product.
std::map<std::string, std::string> in_present_names(std::map<std::string, std::string> physics) {
  physics.emplace("energy", "total");
  if (physics["cross_product"] == "default") physics["cross_product"] = "compact";
  return physics;
}

Checkpoint read_header(const fs::path& path) {
  const Hdf5Reader file(path);
  if (file.integer("format_version") > kFormatVersion) throw FileError("a later release of fvfeec wrote it");
  if (!file.has("energy") && file.has("x")) throw FileError("it is a snapshot, not a checkpoint");
  Checkpoint checkpoint{
      .path = path,
      .grid = read_grid(file),
      .clock = {.time = file.number("time"),
                .step = file.integer("step"),
                .dt = file.number("dt"),
                .dt_allowed = file.number("dt_allowed"),
                .floor_mass = file.number("floor_mass"),
                .floor_energy = file.number("floor_energy")},
      .bookmark = {.snapshots = file.integer("snapshots"),
                   .last_snapshot_time = file.number("last_snapshot_time"),
                   .history_row = file.text("history_row"),
                   .leftover = file.has_attribute("leftover") ? file.number("leftover") : std::nan("")},
      .physics = in_present_names(from_lines(file.text("physics"))),
      .arrays = file.names()};
  for (const auto& [name, number] : optional_numbers(checkpoint.clock)) {
    if (file.has_attribute(name)) *number = file.number(name);
  }
  for (const std::string& array : checkpoint.arrays) {
    const std::string scalar = array.starts_with("rho_") ? array.substr(4) : "";
    if (!file.has_attribute("least_" + scalar)) continue;
    checkpoint.clock.scalar_ranges[scalar] = {file.number("least_" + scalar), file.number("most_" + scalar)};
  }
  checkpoint.clock.pace.resting = file.has_attribute("resting") && file.integer("resting") != 0;
  for (const CrossProduct product : {CrossProduct::orthogonal, CrossProduct::balanced}) {
    if (file.has_attribute("product") && file.text("product") == name_of(product))
      checkpoint.clock.product = product;
  }
  return checkpoint;
}

}  // namespace

void write_checkpoint(const fs::path& folder, const Config& config, const State& state, const Clock& clock,
                      const Bookmark& bookmark) {
  FVFEEC_PROFILE("Checkpoint");
  const Grid& grid = state.grid();
  const auto arrays = state.arrays();
  const std::string physics = to_lines(config.physics);
  Hdf5Writer file(folder / kCheckpointFile, grid.comm(),
                  std::ssize(arrays) * stored_values(grid.spec()) * 8 + std::ssize(physics));
  write_common_attributes(file, grid.spec(), config.gas, clock);
  file.attribute("dt", clock.dt);
  file.attribute("dt_allowed", clock.dt_allowed);
  file.attribute("floor_mass", clock.floor_mass);
  file.attribute("floor_energy", clock.floor_energy);
  for (const auto& [name, number] : optional_numbers(clock)) file.attribute(name, *number);
  for (const auto& [scalar, range] : clock.scalar_ranges) {
    file.attribute("least_" + scalar, range.least);
    file.attribute("most_" + scalar, range.most);
  }
  file.attribute("product", std::string(name_of(clock.product)));
  file.attribute("resting", std::int64_t{clock.pace.resting ? 1 : 0});
  file.attribute("leftover", bookmark.leftover);
  file.attribute("snapshots", bookmark.snapshots);
  file.attribute("last_snapshot_time", bookmark.last_snapshot_time);
  file.attribute("history_row", bookmark.history_row);
  file.attribute("physics", physics);
  for (const auto& [name, array] : arrays) write_field(file, name, {array});
  file.commit([&] { keep_as_previous(folder / kCheckpointFile, folder / kPreviousCheckpointFile); });
}

Checkpoint inspect_checkpoint(const fs::path& path, const Communicator& comm) {
  const auto damaged = [](const std::exception& error) {
    return RunError(std::string("it is truncated or corrupted (") + error.what() + ")");
  };
  Checkpoint checkpoint;
  comm.together([&] {
    try {
      checkpoint = read_header(path);
    } catch (const Hdf5Error& error) {
      throw damaged(error);
    }
  });
  try {
    verify_checksums(path, comm);
  } catch (const RunError& error) {
    throw damaged(error);
  }
  return checkpoint;
}

void load_checkpoint(const Checkpoint& checkpoint, State& state) {
  const Communicator& comm = state.grid().comm();
  std::optional<Hdf5Reader> file;
  try {
    comm.together([&] { file.emplace(checkpoint.path, comm); });
    for (const Named<Array>& named : state.arrays()) {
      comm.together([&] {
        Array& array = *named.array;
        const Block mine = stored_block(array);
        const std::vector<double> values = file->read(named.name, mine.start, mine.count);
        array.fill(0);
        auto value = values.begin();
        for_each_index(array.owned(), [&](const Index3& at) { array[at] = *value++; });
      });
    }
  } catch (const RunError& error) {
    throw InputError("-restart: cannot read " + checkpoint.path.string() + ": " + error.what());
  }
}

}  // namespace fvfeec
