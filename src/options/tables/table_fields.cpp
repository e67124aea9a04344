#include "options/tables/table_fields.hpp"

#include <algorithm>

#include "formula/formula_text.hpp"
#include "formula/text.hpp"

namespace fvfeec {
namespace {

constexpr std::string_view kSeparators = " ;|";

/// The length of one such as #N/A at the start. It stands for a value, so its row must not vanish.
std::size_t leading_spreadsheet_error(std::string_view rest) {
  for (const std::string_view error : {"#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?"}) {
    if (rest.starts_with(error)) return error.size();
  }
  return 0;
}

bool starts_comment(std::string_view rest, bool follows_value) {
  // 50% is not 50.
  if (rest.starts_with('%'))
    return !follows_value || rest.find_first_not_of("% ;|,") != std::string_view::npos;
  return rest.starts_with('#') || rest.starts_with('!') || rest.starts_with("//") || rest.starts_with("```");
}

std::string_view without_comment(std::string_view line) {
  const std::size_t first = line.find_first_not_of(" \"'");
  for (std::size_t at = 0; at < line.size(); ++at) {
    at += leading_spreadsheet_error(line.substr(at));
    if (starts_comment(line.substr(at), first < at)) return text::trim(line.substr(0, at));
  }
  return line;
}

bool is_quote(char c) { return c == '"' || c == '\''; }

}  // namespace

TableFields split_table_line(std::string_view line) {
  const std::string plain = text::plain(line);
  const std::string_view data = without_comment(plain);
  TableFields fields{.words = {""}, .has_semicolon = data.find(';') != std::string_view::npos};
  const bool has_separator = data.find_first_of(kSeparators) != std::string_view::npos;
  // A spreadsheet that did not split a line puts all of it in quotes.
  const bool quotes_cells = std::ranges::count_if(data, is_quote) > 2 ||
                            (!data.empty() && is_quote(data.front()) != is_quote(data.back()));
  bool quoted = false;
  for (std::size_t at = 0; at < data.size(); ++at) {
    const char c = data[at];
    const bool between_digits =
        at > 0 && at + 1 < data.size() && text::is_digit(data[at - 1]) && text::is_digit(data[at + 1]);
    const bool is_decimal = between_digits && (has_separator || quoted);
    if (is_quote(c)) {
      quoted = quotes_cells && !quoted;
    } else if (c == ',' ? !is_decimal : kSeparators.find(c) != std::string_view::npos) {
      fields.words.emplace_back();
      fields.has_bare_commas = fields.has_bare_commas || (c == ',' && between_digits);
    } else {
      fields.words.back() += c;
    }
  }
  std::erase(fields.words, "");
  return fields;
}

std::optional<double> table_number(std::string word) {
  std::ranges::replace(word, ',', '.');
  // Fortran leaves out the letter before an exponent of three digits, as in 0.1-100.
  const std::size_t sign = word.find_last_of("+-");
  if (sign != std::string::npos && sign > word.find('.') && sign + 4 == word.size() &&
      text::is_digit(word[sign - 1])) {
    word.insert(sign, 1, 'e');
  }
  return plain_number(word);
}

}  // namespace fvfeec
