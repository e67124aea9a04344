#include "output/xdmf_series.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "options/variables.hpp"
#include "output/file_names.hpp"
#include "output/state_file.hpp"

namespace fvfeec {
namespace {

constexpr std::string_view kHeader = R"(<?xml version="1.0" encoding="UTF-8"?>
<Xdmf Version="2.0">
<Domain>
<Grid Name="snapshots" GridType="Collection" CollectionType="Temporal">
)";

// The extents are in the order z, y, x, and the coordinates in the order x, y, z. An origin and a spacing
// would be shorter, but ParaView and VisIt read those in opposite orders.
constexpr std::string_view kGrid = R"(  <Grid Name="snapshot" GridType="Uniform">
    <Time Value="{0}"/>
    <Topology TopologyType="3DRectMesh" Dimensions="{4} {3} {2}"/>
    <Geometry GeometryType="VXVYVZ">
      <DataItem Format="HDF" NumberType="Float" Precision="8" Dimensions="{2}">{1}:/x</DataItem>
      <DataItem Format="HDF" NumberType="Float" Precision="8" Dimensions="{3}">{1}:/y</DataItem>
      <DataItem Format="HDF" NumberType="Float" Precision="8" Dimensions="{4}">{1}:/z</DataItem>
    </Geometry>
)";

constexpr std::string_view kCurvedGrid = R"(  <Grid Name="snapshot" GridType="Uniform">
    <Time Value="{0}"/>
    <Topology TopologyType="3DSMesh" Dimensions="{2}"/>
    <Geometry GeometryType="XYZ">
      <DataItem Format="HDF" NumberType="Float" Precision="8" Dimensions="{2} 3">{1}:/{3}</DataItem>
    </Geometry>
)";

constexpr std::string_view kField = R"(    <Attribute Name="{0}" AttributeType="{1}" Center="Node">
      <DataItem Format="HDF" NumberType="Float" Precision="{2}" Dimensions="{3}">{4}:/{5}</DataItem>
    </Attribute>
)";

constexpr std::string_view kFooter = "</Grid>\n</Domain>\n</Xdmf>\n";

std::string escaped(const std::string& text) {
  std::string result;
  for (const char letter : text) {
    const bool is_markup = std::string_view("&<>\"").find(letter) != std::string_view::npos;
    result += is_markup ? fmt::format("&#{};", int{letter}) : std::string(1, letter);
  }
  return result;
}

std::string describe_grid(const Hdf5Reader& file, const std::string& source) {
  const GridSpec spec = read_grid(file);
  const double time = file.number("time");
  if (!spec.is_curved()) return fmt::format(kGrid, time, source, spec.count(0), spec.count(1), spec.count(2));
  Shape points = file.shape(kDrawnPoints);
  points.resize(3);
  return fmt::format(kCurvedGrid, time, source, fmt::join(points, " "), kDrawnPoints);
}

std::string describe(const std::filesystem::path& snapshot) {
  const Hdf5Reader file(snapshot);
  const std::string source = snapshot.filename().string();
  std::string text = describe_grid(file, source);
  for (const std::string& name : file.names()) {
    const std::string dataset = file.has(drawn_name(name)) ? drawn_name(name) : name;
    const Shape shape = file.shape(dataset);
    if (shape.size() < 3 || is_for_viewers(name)) continue;
    text += fmt::format(kField, escaped(name), shape.size() > 3 ? "Vector" : "Scalar",
                        file.value_bytes(dataset), fmt::join(shape, " "), source, escaped(dataset));
  }
  return text + "  </Grid>\n";
}

}  // namespace

XdmfSeries::XdmfSeries(std::filesystem::path path, const std::vector<std::string>& files,
                       std::vector<std::string>& warnings)
    : path_(std::move(path)) {
  writing(path_, [&] {
    std::string text(kHeader);
    for (const std::string& name : files) {
      try {
        text += describe(folder_of(path_) / name);
      } catch (const FileError& error) {
        warnings.push_back(
            fmt::format("{} is left out of {}: {}", name, path_.filename().string(), error.what()));
      }
    }
    footer_at_ = std::ssize(text);
    write_atomically(path_, text.append(kFooter));
  });
}

void XdmfSeries::append(const std::string& name) {
  writing(path_, [&] {
    const std::string entry = describe(folder_of(path_) / name);
    const PosixFile file(path_, O_WRONLY);
    try {
      file.write_at(footer_at_, entry + std::string(kFooter));
    } catch (const FileError&) {
      file.resize(footer_at_ + std::ssize(kFooter));
      file.write_at(footer_at_, kFooter);
      throw;
    }
    footer_at_ += std::ssize(entry);
  });
}

}  // namespace fvfeec
