#include "options/tables/table_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "formula/table.hpp"
#include "formula/text.hpp"
#include "options/reader/text_file.hpp"
#include "options/tables/table_fields.hpp"

namespace fvfeec {
namespace {

namespace fs = std::filesystem;

bool is_number(const std::string& word) { return table_number(word).has_value(); }

/// As in 1,250.
bool may_be_thousands(std::string_view word) {
  if (word.starts_with('-') || word.starts_with('+')) word.remove_prefix(1);
  const std::size_t comma = word.find(',');
  return comma <= 3 && word.size() == comma + 4 && word.front() != '0' &&
         std::ranges::all_of(word.substr(comma + 1), text::is_digit);
}

class TableParser {
 public:
  explicit TableParser(const GivenOption& option) : option_(option) {}

  void read(const TextLine& line) {
    const TableFields fields = split_table_line(line.text);
    const std::vector<std::string>& words = fields.words;
    if (words.empty() || (arguments_.empty() && !is_number(words.front()))) {
      doubtful_.reset();
      if (!words.empty() && is_number(words.back())) doubtful_ = {line.number, words.front()};
      return;
    }
    if (doubtful_) refuse_word(doubtful_->line, doubtful_->text);
    if (arguments_.empty() && words.size() == 1 && !count_) {
      count_ = {line.number, words.front()};
      return;
    }
    std::vector<double> numbers;
    for (const std::string& word : words) {
      const std::optional<double> number = table_number(word);
      if (!number) refuse_word(line.number, word);
      numbers.push_back(*number);
      note_decimal_mark({line.number, word}, fields.has_semicolon);
    }
    if (numbers.size() != 2) refuse_columns(line.number, numbers.size());
    if (fields.has_bare_commas && !bare_commas_) bare_commas_ = {line.number, line.text};
    add_row(line.number, numbers[0], numbers[1]);
  }

  Table finish() {
    if (count_ && table_number(count_->text) != static_cast<double>(arguments_.size()))
      refuse_columns(count_->line, 1);
    if (arguments_.size() < 2) {
      option_.refuse(fmt::format("{}: a table needs at least 2 rows of two numbers, but has {}",
                                 option_.value, arguments_.size()));
    }
    check_decimal_marks();
    if (arguments_.front() > arguments_.back()) {
      std::ranges::reverse(arguments_);
      std::ranges::reverse(values_);
    }
    return {option_, std::move(arguments_), std::move(values_)};
  }

 private:
  struct Finding {
    std::size_t line;
    std::string text;
  };

  [[noreturn]] void refuse(std::size_t line, const std::string& reason) const {
    option_.refuse(fmt::format("{}:{}: {}", option_.value, line, reason));
  }

  [[noreturn]] void refuse_word(std::size_t line, const std::string& word) const {
    const bool has_groups = std::ranges::count(word, ',') + std::ranges::count(word, '.') > 1;
    refuse(line, fmt::format("\"{}\" is not a finite number{}", text::excerpt(word),
                             has_groups ? "; thousands take no separator" : "; a comment starts with #"));
  }

  [[noreturn]] void refuse_columns(std::size_t line, std::size_t count) const {
    refuse(line,
           fmt::format(
               "a row takes 2 numbers, but this has {}{}", count,
               count > 2 ? "; thousands take no separator, and decimal commas need ; between columns" : ""));
  }

  void add_row(std::size_t line, double argument, double value) {
    if (!arguments_.empty()) {
      const double step = argument - arguments_.back();
      const bool turns = arguments_.size() > 1 && (step > 0) != (arguments_[1] > arguments_[0]);
      if (step == 0 || turns) {
        refuse(line, fmt::format("the first column must only rise or only fall, but {} follows {}", argument,
                                 arguments_.back()));
      }
      if (!std::isfinite(step)) refuse(line, "the first column spans more than a double can hold");
    }
    arguments_.push_back(argument);
    values_.push_back(value);
  }

  void note_decimal_mark(const Finding& number, bool has_semicolon) {
    if (!point_ && number.text.find('.') != std::string::npos) point_ = number;
    if (number.text.find(',') == std::string::npos) return;
    if (!comma_) comma_ = number;
    // Programs write semicolons where the comma is the decimal mark.
    comma_is_decimal_ = comma_is_decimal_ || has_semicolon || !may_be_thousands(number.text);
  }

  void check_decimal_marks() const {
    if (!comma_) return;
    for (const auto& other : {point_, bare_commas_}) {
      if (!other) continue;
      refuse(comma_->line,
             fmt::format("\"{}\" has a decimal comma, but line {} has \"{}\"; use one decimal mark, "
                         "and no separator for thousands",
                         text::excerpt(comma_->text), other->line, text::excerpt(other->text)));
    }
    if (comma_is_decimal_) return;
    refuse(comma_->line,
           fmt::format("the comma in \"{}\" may mark decimals or thousands; write a decimal point, "
                       "and no separator for thousands",
                       comma_->text));
  }

  const GivenOption& option_;
  std::vector<double> arguments_;
  std::vector<double> values_;
  /// A heading that ends in a number. Just above the rows, it may be one of them with a mistake.
  std::optional<Finding> doubtful_;
  std::optional<Finding> count_;  ///< of the rows, which some programs write above them
  // The first of each in the file.
  std::optional<Finding> point_;
  std::optional<Finding> comma_;
  std::optional<Finding> bare_commas_;
  bool comma_is_decimal_ = false;
};

/// Beside the options file that names it, or else in the working directory.
fs::path locate(const GivenOption& option) {
  const fs::path path = read_path(option);
  const fs::path beside = fs::path(option.origin.substr(0, option.origin.rfind(':'))).parent_path() / path;
  std::error_code ignored;
  return fs::absolute(!fs::exists(beside, ignored) && fs::exists(path, ignored) ? path : beside);
}

Table read_table(GivenOption option, const Communicator& comm) {
  std::string bytes;
  comm.on_root([&] {
    const fs::path path = locate(option);
    bytes = read_bytes(path, option);
    // So that options.opts works from any folder.
    std::error_code is_pipe;
    const fs::path resolved = fs::canonical(path, is_pipe);
    option.value = is_pipe ? path : resolved;
  });
  comm.broadcast(bytes);
  comm.broadcast(option.value);
  TableParser parser(option);
  for (const TextLine& line : decode_lines(bytes, fmt::format("{}: {}", option.label(), option.value)))
    parser.read(line);
  return parser.finish();
}

}  // namespace

Tables read_tables(const GivenOptions& given, const Communicator& comm) {
  Tables tables;
  for (const auto& [name, option] : given) {
    if (name.starts_with(kTablePrefix))
      tables[name.substr(kTablePrefix.size())] = std::make_shared<Table>(read_table(option, comm));
  }
  return tables;
}

}  // namespace fvfeec
