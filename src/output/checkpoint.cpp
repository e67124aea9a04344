#include "output/checkpoint.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>
#include <sstream>

#include "io/hdf5_checksum.hpp"
#include "options/variables.hpp"
#include "output/file_names.hpp"
#include "output/state_file.hpp"
#include "parallel/error.hpp"
#include "parallel/profile.hpp"

namespace fvfeec {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view kFirstPrefix = "first_";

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

/// With the digits that give each number back.
std::string to_lines(const std::map<std::string, double>& numbers) {
  std::string text;
  for (const auto& [name, number] : numbers) text += fmt::format("{} {}\n", name, number);
  return text;
}

/// None, if the file lacks the attribute.
std::map<std::string, double> named_numbers(const Hdf5Reader& file, const std::string& attribute) {
  std::map<std::string, double> numbers;
  if (!file.has_attribute(attribute)) return numbers;
  for (const auto& [name, digits] : from_lines(file.text(attribute))) {
    if (std::from_chars(digits.data(), digits.data() + digits.size(), numbers[name]).ec != std::errc())
      throw FileError("its attribute '" + attribute + "' is not a list of numbers");
  }
  return numbers;
}

/// The `side_number` of the side that a dataset's name starts with.
std::optional<int> side_of(const std::string& name) {
  for (int side = 0; side < std::ssize(kSideNames); ++side) {
    if (name.starts_with(kSideNames[side])) return side;
  }
  return std::nullopt;
}

Shape plane_shape(const SidePlane& plane) {
  Shape shape = stored_shape(plane.grid().spec(), kNode);
  shape[2 - plane.side() / 2] = 1;
  return shape;
}

/// Empty on a rank that does not touch the side.
Block plane_block(const SidePlane& plane) {
  Block block{Shape(3, 0), Shape(3, 0)};
  for (int axis = 0; axis < 3 && plane.own().size() > 0; ++axis) {
    if (axis != plane.side() / 2) block.start[2 - axis] = plane.grid().start(axis);
    block.count[2 - axis] = plane.own().extent(axis);
  }
  return block;
}

void write_plane(Hdf5Writer& file, const std::string& name, const SidePlane& plane) {
  const Block mine = plane_block(plane);
  file.dataset(name, plane_shape(plane), mine, [&](const Block& piece, double* values) {
    Box box;
    for (int axis = 0; axis < 3; ++axis) {
      box.lo[axis] = plane.own().lo[axis] + static_cast<int>(piece.start[2 - axis] - mine.start[2 - axis]);
      box.hi[axis] = box.lo[axis] + static_cast<int>(piece.count[2 - axis]);
    }
    for_each_index(box, [&](const Index3& at) { *values++ = plane[at]; });
  });
}

/// Into an Array or a SidePlane. Collective.
template <class Target>
void read_own_points(const Hdf5Reader& file, const std::string& name, const Block& mine, const Box& own,
                     Target& target) {
  target.grid().comm().together([&] {
    const std::vector<double> values = file.read(name, mine.start, mine.count);
    auto value = values.begin();
    for_each_index(own, [&](const Index3& at) { target[at] = *value++; });
  });
}

void read_arrays(const Hdf5Reader& file, std::string_view prefix, State& state) {
  for (const auto& [name, array] : state.arrays()) {
    array->fill(0);
    read_own_points(file, std::string(prefix) + name, stored_block(*array), array->owned(), *array);
  }
}

/// Null if the checkpoint has none.
std::shared_ptr<const State> read_first(const Hdf5Reader& file, const Checkpoint& checkpoint,
                                        const State& like) {
  if (std::ranges::count(checkpoint.arrays, std::string(kFirstPrefix) + "rho") == 0) return nullptr;
  auto first = std::make_shared<State>(like.grid(), like.scalar_names);
  first->held_B.reset();
  read_arrays(file, kFirstPrefix, *first);
  first->fill_ghosts();
  return first;
}

/// Those of the state, and of the first one.
std::vector<Named<const Array>> stored_arrays(const State& state) {
  std::vector<Named<const Array>> arrays = state.arrays();
  if (!state.first) return arrays;
  for (const auto& [name, array] : state.first->arrays()) {
    if (!name.starts_with("held_")) arrays.push_back({std::string(kFirstPrefix) + name, array});
  }
  return arrays;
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
                   .leftover = file.has_attribute("leftover") ? file.number("leftover") : std::nan(""),
                   .history_values = named_numbers(file, "history_values"),
                   .measures = from_lines(file.has_attribute("measures") ? file.text("measures") : ""),
                   .slices = named_numbers(file, "slices"),
                   .last_slice_steps = named_numbers(file, "last_slice_steps"),
                   .steadiness = named_numbers(file, "steadiness")},
      .physics = in_present_names(from_lines(file.text("physics"))),
      .arrays = file.names()};
  std::erase_if(checkpoint.arrays, is_coordinate_name);
  for (const auto& [name, number] : optional_numbers(checkpoint.clock)) {
    if (file.has_attribute(name)) *number = file.number(name);
  }
  for (const std::string& array : checkpoint.arrays) {
    const std::string scalar = array.starts_with("rho_") ? array.substr(4) : "";
    if (!file.has_attribute("least_" + scalar)) continue;
    checkpoint.clock.scalar_ranges[scalar] = {file.number("least_" + scalar), file.number("most_" + scalar)};
  }
  checkpoint.clock.pace.side_peaks = named_numbers(file, "side_peaks");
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
  const auto arrays = stored_arrays(state);
  const std::string physics = to_lines(config.physics);
  const std::string history_values = to_lines(bookmark.history_values);
  const std::array optional_lists{std::pair{"side_peaks", to_lines(clock.pace.side_peaks)},
                                  std::pair{"measures", to_lines(bookmark.measures)},
                                  std::pair{"slices", to_lines(bookmark.slices)},
                                  std::pair{"last_slice_steps", to_lines(bookmark.last_slice_steps)},
                                  std::pair{"steadiness", to_lines(bookmark.steadiness)}};
  constexpr std::int64_t kHeaderBytes = 512;  // of a dataset, which for a side may be more than its values
  std::int64_t bytes = std::ssize(arrays) * (stored_values(grid.spec()) * 8 + kHeaderBytes) +
                       std::ssize(physics) + std::ssize(history_values);
  for (const auto& [name, lines] : optional_lists) bytes += std::ssize(lines);
  for (const auto& [name, plane] : state.side_memory)
    bytes += stored_values(grid.spec()) / grid.spec().count(plane.side() / 2) * 8 + kHeaderBytes;
  if (grid.is_mapped()) bytes += coordinate_bytes(grid.spec());
  Hdf5Writer file(folder / kCheckpointFile, grid.comm(), bytes);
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
  file.attribute("history_values", history_values);
  for (const auto& [name, lines] : optional_lists) {
    if (!lines.empty()) file.attribute(name, lines);
  }
  file.attribute("physics", physics);
  if (grid.is_mapped()) write_coordinates(file, node_lines(grid.spec()), grid.comm());
  for (const auto& [name, array] : arrays) write_field(file, name, *array);
  for (const auto& [name, plane] : state.side_memory) write_plane(file, name, plane);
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

bool is_optional_array(const std::string& name) { return name.starts_with(kFirstPrefix) || side_of(name); }

void load_checkpoint(const Checkpoint& checkpoint, State& state) {
  const Communicator& comm = state.grid().comm();
  std::optional<Hdf5Reader> file;
  try {
    comm.together([&] { file.emplace(checkpoint.path, comm); });
    read_arrays(*file, "", state);
    state.first = read_first(*file, checkpoint, state);
    state.side_memory.clear();
    for (const std::string& name : checkpoint.arrays) {
      const std::optional<int> side = side_of(name);
      if (!side) continue;
      SidePlane& plane = state.side_memory.try_emplace(name, state.grid(), *side).first->second;
      read_own_points(*file, name, plane_block(plane), plane.own(), plane);
    }
  } catch (const RunError& error) {
    throw InputError("-restart: cannot read " + checkpoint.path.string() + ": " + error.what());
  }
}

}  // namespace fvfeec
