#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace fvfeec {

/// snapshots.xmf, or the like for a slice. It describes each snapshot from the file itself, and names it
/// without its folder, so the folder may have any name and be moved. For one rank; failures are RunErrors.
class XdmfSeries {
 public:
  /// Writes the series of these files, which lie beside it. Damaged ones are left out with a warning.
  XdmfSeries(std::filesystem::path path, const std::vector<std::string>& files,
             std::vector<std::string>& warnings);

  /// Takes the same time however long the series is. A failure leaves the series as it was.
  void append(const std::string& name);

 private:
  std::filesystem::path path_;
  std::int64_t footer_at_ = 0;
};

}  // namespace fvfeec
