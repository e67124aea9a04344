#include "output/history.hpp"

#include <fcntl.h>
#include <fmt/format.h>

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

History::History(std::filesystem::path path, std::int64_t step, const std::string& row,
                 std::optional<double> helicity, std::vector<std::string>& warnings)
    : path_(std::move(path)), has_helicity_(helicity.has_value()) {
  std::int64_t last = -1;
  writing(path_, [&] { last = keep_rows_until(step); });
  if (last >= 0 && last < step - 1) {
    warnings.push_back(fmt::format("{} lacks the steps from {} to {}", path_.string(), last + 1, step - 1));
  }
  if (size_ == 0) pending_ = fmt::format("{}{}\n", kColumns, has_helicity_ ? kHelicityColumn : "");
  if (last < step) append(row, helicity);
  flush();
}

std::int64_t History::keep_rows_until(std::int64_t step) {
  std::ifstream old(path_);
  std::string line;
  std::int64_t last = -1;
  bool needs_column = false;
  if (read_whole_line(old, line)) {
    const bool had_helicity = line.ends_with(kHelicityColumn);
    needs_column = has_helicity_ && !had_helicity;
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
  if (needs_column) add_helicity_column();
  return last;
}

void History::add_helicity_column() {
  std::ifstream old(path_);
  std::string text;
  for (std::string line; read_whole_line(old, line);) {
    const std::string_view cell = text.empty() ? kHelicityColumn : ",nan";
    text.append(line).append(cell).append("\n");
  }
  write_atomically(path_, text);
  size_ = file_.emplace(path_, O_RDWR).size();
}

void History::append(const std::string& row, std::optional<double> helicity) {
  pending_ += row;
  if (has_helicity_) pending_ += helicity ? fmt::format(",{:.17g}", *helicity) : ",nan";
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
