#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "io/posix_file.hpp"
#include "state/totals.hpp"
#include "time/clock.hpp"

namespace fvfeec {

/// A row of history.csv, up to the helicity.
std::string history_row(const Clock& clock, const Totals& totals, const StepReport& report);

bool history_has_row(const std::filesystem::path& path, const std::string& row);

/// history.csv. It only ever ends in a whole row, also on a full disk. For one rank; failures are RunErrors.
class History {
 public:
  struct Row {
    std::string start;  ///< from `history_row`
    std::optional<double> helicity;
    double leftover = 0;
  };

  /// Goes on from `row`, which is that of `step`. Of an existing file it drops the later rows.
  History(std::filesystem::path path, std::int64_t step, const Row& row, std::vector<std::string>& warnings);

  /// Keeps the row in memory until the next flush.
  void append(const Row& row);
  void flush();
  /// Also waits for the disk.
  void sync();

 private:
  /// Returns the last step that it kept, or -1.
  std::int64_t keep_rows_until(std::int64_t step);
  std::string header() const;
  /// Gives the rows of an older file the columns that it lacks.
  void add_columns(bool had_helicity, bool had_leftover);

  std::filesystem::path path_;
  bool has_helicity_;
  std::optional<PosixFile> file_;
  std::int64_t size_ = 0;
  std::string pending_;
};

}  // namespace fvfeec
