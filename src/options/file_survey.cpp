#include "options/file_survey.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "formula/text.hpp"

namespace fvfeec {
namespace {

/// The datasets that are fields, once their shapes are checked.
std::vector<std::string> field_names(const GivenOption& file, const Hdf5Reader& reader) {
  if (reader.has("energy") && reader.has("mx"))
    file.refuse(file.value + " is a checkpoint; use -restart, or give a snapshot");
  Shape nodes;
  for (const char* axis : {"z", "y", "x"}) {
    if (!reader.has(axis) || reader.shape(axis).size() != 1 || reader.shape(axis).front() == 0) {
      file.refuse(fmt::format("{} has no list of coordinates /{}", file.value, axis));
    }
    nodes.push_back(reader.shape(axis).front());
  }
  std::vector<std::string> names = reader.names();
  std::erase_if(names, is_coordinate_name);
  std::erase_if(names, is_for_viewers);
  for (const std::string& name : names) {
    Shape wanted = nodes;
    if (name == "u" || name == "B") wanted.push_back(3);
    if (reader.shape(name) != wanted) {
      file.refuse(fmt::format("/{} in {} has the shape ({}), but /z, /y and /x call for ({})",
                              text::excerpt(name), file.value, fmt::join(reader.shape(name), ", "),
                              fmt::join(wanted, ", ")));
    }
  }
  if (names.empty()) file.refuse(file.value + " holds no field");
  return names;
}

}  // namespace

void with_initial_file(const GivenOption& file, const std::function<void(const Hdf5Reader&)>& work) {
  try {
    work(Hdf5Reader(file.value));
  } catch (const FileError& error) {
    file.refuse(fmt::format("cannot read {}: {}", file.value, error.what()));
  }
}

void survey_initial_file(GivenOptions& given, Config& config, const Communicator& comm) {
  GivenOption& file = given.at("initial_file");
  file.value = read_path(file);
  std::string path;
  std::string names;
  comm.on_root([&] {
    path = std::filesystem::absolute(file.value).lexically_normal();
    with_initial_file(file, [&](const Hdf5Reader& reader) {
      names = fmt::format("{}", fmt::join(field_names(file, reader), "/"));
    });
  });
  comm.broadcast(path);
  comm.broadcast(names);
  file.value = path;
  for (const std::string& name : text::split(names, "/")) {
    config.problem.in_file.insert(name);
    if (name != "rho" && name != "p" && name != "u" && name != "B") add_scalar(name, file, config);
  }
}

}  // namespace fvfeec
