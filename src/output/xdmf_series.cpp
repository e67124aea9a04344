#include "output/xdmf_series.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include "output/file_names.hpp"
#include "output/state_file.hpp"

namespace fvfeec {
namespace {

constexpr std::string_view kHeader = R"(<?xml version="1.0" encoding="UTF-8"?>
<Xdmf Version="2.0">
<Domain>
<Grid Name="snapshots" GridType="Collection" CollectionType="Temporal">
)";

// XDMF lists the extents, origin and spacing in the order z, y, x.
constexpr std::string_view kGrid = R"(  <Grid Name="snapshot" GridType="Uniform">
    <Time Value="{}"/>
    <Topology TopologyType="3DCoRectMesh" Dimensions="{}"/>
    <Geometry GeometryType="ORIGIN_DXDYDZ">
      <DataItem Format="XML" NumberType="Float" Precision="8" Dimensions="3">{} {} {}</DataItem>
      <DataItem Format="XML" NumberType="Float" Precision="8" Dimensions="3">{} {} {}</DataItem>
    </Geometry>
)";

constexpr std::string_view kField = R"(    <Attribute Name="{0}" AttributeType="{1}" Center="Node">
      <DataItem Format="HDF" NumberType="Float" Precision="{2}" Dimensions="{3}">{4}:/{0}</DataItem>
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

std::string describe(const std::filesystem::path& snapshot) {
  const Hdf5Reader file(snapshot);
  const GridSpec spec = read_grid(file);
  std::string text =
      fmt::format(kGrid, file.number("time"), fmt::join(stored_shape(spec, kNode), " "), spec.lower[2],
                  spec.lower[1], spec.lower[0], spec.spacing(2), spec.spacing(1), spec.spacing(0));
  for (const std::string& name : file.names()) {
    const Shape shape = file.shape(name);
    if (shape.size() < 3) continue;  // coordinates
    text += fmt::format(kField, escaped(name), shape.size() > 3 ? "Vector" : "Scalar", file.value_bytes(name),
                        fmt::join(shape, " "), snapshot.filename().string());
  }
  return text + "  </Grid>\n";
}

}  // namespace

XdmfSeries::XdmfSeries(std::filesystem::path folder, std::int64_t count, std::vector<std::string>& warnings)
    : folder_(std::move(folder)) {
  writing(folder_ / kSeriesFile, [&] {
    std::string text(kHeader);
    for (const std::string& name : result_files(folder_)) {
      if (snapshot_number(name).value_or(count) >= count) continue;
      try {
        text += describe(folder_ / name);
      } catch (const FileError& error) {
        warnings.push_back(fmt::format("{} is left out of {}: {}", name, kSeriesFile, error.what()));
      }
    }
    footer_at_ = std::ssize(text);
    write_atomically(folder_ / kSeriesFile, text.append(kFooter));
  });
}

void XdmfSeries::append(std::int64_t number) {
  writing(folder_ / kSeriesFile, [&] {
    const std::string entry = describe(folder_ / snapshot_name(number));
    const PosixFile file(folder_ / kSeriesFile, O_WRONLY);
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
