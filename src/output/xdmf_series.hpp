#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

namespace fvfeec {

/// snapshots.xmf. It describes each snapshot from the file itself, and names it without its folder, so the
/// folder may have any name and be moved. For one rank; failures are RunErrors.
class XdmfSeries {
 public:
  /// Writes the series of the folder's snapshots numbered below `count`. Those that the user has deleted are
  /// left out, and damaged ones with a warning.
  XdmfSeries(std::filesystem::path folder, std::int64_t count, std::vector<std::string>& warnings);

  /// Takes the same time however long the series is. A failure leaves the series as it was.
  void append(std::int64_t number);

 private:
  std::filesystem::path folder_;
  std::int64_t footer_at_ = 0;
};

}  // namespace fvfeec
