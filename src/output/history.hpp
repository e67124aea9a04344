#pragma once

#include <filesystem>
#include <istream>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "io/posix_file.hpp"
#include "mesh/grid_spec.hpp"
#include "state/totals.hpp"
#include "time/clock.hpp"

namespace fvfeec {

/// False for a last line that a killed run did not finish.
bool read_whole_line(std::istream& file, std::string& line);

/// The columns that every row of history.csv starts with.
std::string history_row(const Clock& clock, const Totals& totals, const StepReport& report);

/// The columns that tell what entered through each side that is not periodic, and from the sources.
std::vector<std::pair<std::string, double>> budget_columns(const GridSpec& spec, const Budget& entered);

bool history_has_row(const std::filesystem::path& path, const std::string& row);

/// history.csv. It only ever ends in a whole row, also on a full disk. For one rank; failures are RunErrors.
class History {
 public:
  struct Row {
    std::string start;                      ///< from `history_row`
    std::map<std::string, double> further;  ///< by column; one that is missing is written as nan
  };

  /// Goes on from `row`, which is that of `step`. `columns` follow those of `history_row`. Of an existing
  /// file it drops the later rows and keeps all columns.
  History(std::filesystem::path path, std::vector<std::string> columns, std::int64_t step, const Row& row,
          std::vector<std::string>& warnings);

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
  void add_columns(const std::vector<std::string>& old_names);

  std::filesystem::path path_;
  std::vector<std::string> columns_;  ///< after those of `history_row`
  std::optional<PosixFile> file_;
  std::int64_t size_ = 0;
  std::string pending_;
};

/// Those of its start too.
std::map<std::string, double> values_by_column(const History::Row& row);

}  // namespace fvfeec
