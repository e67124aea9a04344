#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "parallel/posix_file.hpp"
#include "terms/totals.hpp"
#include "time/clock.hpp"

namespace fvfeec {

/// A row of history.csv, without the helicity and the end of line.
std::string history_row(const Clock& clock, const Totals& totals, const StepReport& report);

bool history_has_row(const std::filesystem::path& path, const std::string& row);

/// history.csv. It only ever ends in a whole row, also on a full disk. For one rank; failures are RunErrors.
class History {
 public:
  /// Goes on from `row`, which is that of `step`. Of an existing file it drops the later rows.
  History(std::filesystem::path path, std::int64_t step, const std::string& row,
          std::optional<double> helicity, std::vector<std::string>& warnings);

  /// Keeps the row in memory until the next flush.
  void append(const std::string& row, std::optional<double> helicity);
  void flush();
  /// Also waits for the disk.
  void sync();

 private:
  /// Returns the last step that it kept, or -1.
  std::int64_t keep_rows_until(std::int64_t step);
  void add_helicity_column();

  std::filesystem::path path_;
  bool has_helicity_;
  std::optional<PosixFile> file_;
  std::int64_t size_ = 0;
  std::string pending_;
};

}  // namespace fvfeec
