#include "output/history.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <charconv>
#include <fstream>

#include "formula/text.hpp"
#include "options/measures/column_names.hpp"
#include "output/file_names.hpp"

namespace fvfeec {
namespace {

/// Adds those that only `old_names` has, each after the column that it followed there.
void keep_old_columns(const std::vector<std::string>& old_names, std::vector<std::string>& columns) {
  const std::vector<std::string> leading = text::split(kLeadingColumns, ",");
  auto next = columns.begin();
  for (const std::string& name : old_names) {
    if (std::ranges::count(leading, name) > 0) continue;
    const auto found = std::ranges::find(columns, name);
    next = (found == columns.end() ? columns.insert(next, name) : found) + 1;
  }
}

}  // namespace

bool read_whole_line(std::istream& file, std::string& line) {
  return std::getline(file, line) && !file.eof();
}

std::string history_row(const Clock& clock, const Totals& totals, const StepReport& report) {
  const std::array first{clock.time,         clock.dt,           totals.mass,    totals.momentum[0],
                         totals.momentum[1], totals.momentum[2], totals.energy,  totals.kinetic,
                         totals.magnetic,    totals.max_div_b,   totals.min_rho, totals.min_p,
                         report.courant};
  return fmt::format("{},{:.17g},{},{},{},{},{:.17g},{:.17g},{:.17g}", clock.step, fmt::join(first, ","),
                     report.alfven_iterations, report.acoustic_iterations, report.resistive_iterations,
                     report.retries, clock.floor_mass, clock.floor_energy, fmt::join(totals.mean_B, ","));
}

std::vector<std::pair<std::string, double>> budget_columns(const GridSpec& spec, const Budget& entered) {
  const std::vector<std::string> names = budget_column_names(spec);
  std::vector<std::pair<std::string, double>> columns;
  for (std::size_t n = 0; n <= Budget::kSources; ++n) {
    if (n < Budget::kSources && spec.periodic(static_cast<int>(n / 2))) continue;
    for (const double amount : {entered.mass[n], entered.energy[n]})
      columns.emplace_back(names[columns.size()], amount);
  }
  return columns;
}

std::map<std::string, double> values_by_column(const History::Row& row) {
  std::map<std::string, double> values = row.further;
  const std::vector<std::string> names = text::split(kLeadingColumns, ",");
  const std::vector<std::string> numbers = text::split(row.start, ",");
  for (std::size_t n = 0; n < std::min(names.size(), numbers.size()); ++n)
    std::from_chars(numbers[n].data(), numbers[n].data() + numbers[n].size(), values[names[n]]);
  return values;
}

bool history_has_row(const std::filesystem::path& path, const std::string& row) {
  std::ifstream file(path);
  for (std::string line; read_whole_line(file, line);) {
    if (line.starts_with(row)) return true;
  }
  return false;
}

History::History(std::filesystem::path path, std::vector<std::string> columns, std::int64_t step,
                 const Row& row, std::vector<std::string>& warnings)
    : path_(std::move(path)), columns_(std::move(columns)) {
  std::int64_t last = -1;
  writing(path_, [&] { last = keep_rows_until(step); });
  if (last >= 0 && last < step - 1) {
    warnings.push_back(fmt::format("{} lacks the steps from {} to {}", path_.string(), last + 1, step - 1));
  }
  if (size_ == 0) pending_ = header();
  if (last < step) append(row);
  flush();
}

std::int64_t History::keep_rows_until(std::int64_t step) {
  std::ifstream old(path_);
  std::string line;
  std::int64_t last = -1;
  std::string old_header;
  if (read_whole_line(old, old_header)) {
    size_ = std::ssize(old_header) + 1;
    while (read_whole_line(old, line)) {
      std::int64_t number = last;
      std::from_chars(line.data(), line.data() + line.size(), number);
      if (number > step) break;
      last = number;
      size_ += std::ssize(line) + 1;
    }
  }
  file_.emplace(path_, O_RDWR | O_CREAT).resize(size_);
  const std::vector<std::string> old_names = text::split(old_header, ",");
  keep_old_columns(old_names, columns_);
  if (size_ > 0 && old_header + "\n" != header()) add_columns(old_names);
  return last;
}

std::string History::header() const {
  std::string line(kLeadingColumns);
  for (const std::string& name : columns_) line.append(",").append(name);
  return line + "\n";
}

void History::add_columns(const std::vector<std::string>& old_names) {
  std::string table = header();
  std::vector<std::size_t> old_places;
  for (const std::string& name : text::split(table, ",\n")) {
    const auto found = std::ranges::find(old_names, name);
    old_places.push_back(found == old_names.end() ? std::string::npos : found - old_names.begin());
  }
  std::ifstream old(path_);
  std::string line;
  for (read_whole_line(old, line); read_whole_line(old, line);) {
    const std::vector<std::string> values = text::split(line, ",");
    for (const std::size_t place : old_places)
      table.append(place < values.size() ? values[place] : "nan").append(",");
    table.back() = '\n';
  }
  write_atomically(path_, table);
  size_ = file_.emplace(path_, O_RDWR).size();
}

void History::append(const Row& row) {
  pending_ += row.start;
  for (const std::string& name : columns_) {
    const auto value = row.further.find(name);
    pending_ += value == row.further.end() ? ",nan" : fmt::format(",{:.17g}", value->second);
  }
  pending_ += '\n';
}

void History::flush() {
  writing(path_, [&] {
    try {
      file_->write_at(size_, pending_);
    } catch (const FileError&) {
      file_->resize(size_);
      throw;
    }
  });
  size_ += std::ssize(pending_);
  pending_.clear();
}

void History::sync() {
  flush();
  writing(path_, [&] { file_->sync(); });
}

}  // namespace fvfeec
