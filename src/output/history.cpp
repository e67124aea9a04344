#include "output/history.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <charconv>
#include <fstream>

#include "output/file_names.hpp"

namespace fvfeec {
namespace {

constexpr std::string_view kColumns =
    "step,time,dt,mass,momentum_x,momentum_y,momentum_z,energy,kinetic,magnetic,max_div_b,min_rho,min_p,"
    "courant,alfven_iterations,acoustic_iterations,resistive_iterations,retries,floor_mass,floor_energy,"
    "mean_bx,mean_by,mean_bz";
constexpr std::string_view kHelicityColumn = ",helicity";
constexpr std::string_view kLeftoverColumn = ",leftover";

/// False for a last line that a killed run did not finish.
bool read_whole_line(std::istream& file, std::string& line) {
  return std::getline(file, line) && !file.eof();
}

}  // namespace

std::string history_row(const Clock& clock, const Totals& totals, const StepReport& report) {
  const std::array first{clock.time,         clock.dt,           totals.mass,    totals.momentum[0],
                         totals.momentum[1], totals.momentum[2], totals.energy,  totals.kinetic,
                         totals.magnetic,    totals.max_div_b,   totals.min_rho, totals.min_p,
                         report.courant};
  return fmt::format("{},{:.17g},{},{},{},{},{:.17g},{:.17g},{:.17g}", clock.step, fmt::join(first, ","),
                     report.alfven_iterations, report.acoustic_iterations, report.resistive_iterations,
                     report.retries, clock.floor_mass, clock.floor_energy, fmt::join(totals.mean_B, ","));
}

bool history_has_row(const std::filesystem::path& path, const std::string& row) {
  std::ifstream file(path);
  for (std::string line; read_whole_line(file, line);) {
    if (line.starts_with(row)) return true;
  }
  return false;
}

History::History(std::filesystem::path path, std::int64_t step, const Row& row,
                 std::vector<std::string>& warnings)
    : path_(std::move(path)), has_helicity_(row.helicity.has_value()) {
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
  bool had_helicity = has_helicity_;
  bool had_leftover = true;
  if (read_whole_line(old, line)) {
    had_helicity = line.find(kHelicityColumn) != std::string::npos;
    had_leftover = line.ends_with(kLeftoverColumn);
    has_helicity_ = has_helicity_ || had_helicity;
    size_ = std::ssize(line) + 1;
    while (read_whole_line(old, line)) {
      std::int64_t number = last;
      std::from_chars(line.data(), line.data() + line.size(), number);
      if (number > step) break;
      last = number;
      size_ += std::ssize(line) + 1;
    }
  }
  file_.emplace(path_, O_RDWR | O_CREAT).resize(size_);
  if (had_helicity != has_helicity_ || !had_leftover) add_columns(had_helicity, had_leftover);
  return last;
}

std::string History::header() const {
  return fmt::format("{}{}{}\n", kColumns, has_helicity_ ? kHelicityColumn : "", kLeftoverColumn);
}

void History::add_columns(bool had_helicity, bool had_leftover) {
  std::ifstream old(path_);
  std::string text = header();
  std::string line;
  for (read_whole_line(old, line); read_whole_line(old, line);) {
    if (!had_leftover) line += ",nan";
    if (has_helicity_ && !had_helicity) line.insert(std::min(line.rfind(','), line.size()), ",nan");
    text.append(line).append("\n");
  }
  write_atomically(path_, text);
  size_ = file_.emplace(path_, O_RDWR).size();
}

void History::append(const Row& row) {
  pending_ += row.start;
  if (has_helicity_) pending_ += row.helicity ? fmt::format(",{:.17g}", *row.helicity) : ",nan";
  pending_ += fmt::format(",{:.17g}\n", row.leftover);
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
