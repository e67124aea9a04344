#include "options/values.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>

#include "formula/formula_text.hpp"
#include "formula/text.hpp"

namespace fvfeec {
namespace {

/// Splits at the commas outside parentheses.
std::vector<std::string> list_items(const std::string& list) {
  std::vector<std::string> items(1);
  int depth = 0;
  for (const char c : list) {
    depth += c == '(' ? 1 : c == ')' ? -1 : 0;
    if (c == ',' && depth == 0) {
      items.emplace_back();
    } else {
      items.back() += c;
    }
  }
  return items;
}

/// Whether the text starts with a parenthesis that only its last character closes.
bool is_in_parentheses(const std::string& list) {
  if (!list.starts_with('(')) return false;
  int depth = 0;
  for (std::size_t at = 0; at < list.size(); ++at) {
    depth += list[at] == '(' ? 1 : list[at] == ')' ? -1 : 0;
    if (depth == 0) return at == list.size() - 1;
  }
  return false;
}

/// Takes the brackets from a list such as (64, 64) or [64, 64].
std::string without_brackets(const std::string& list) {
  const bool enclosed = (list.starts_with('[') && list.ends_with(']')) || is_in_parentheses(list);
  return enclosed ? list.substr(1, list.size() - 2) : list;
}

/// Only a comma within a number leaves an item such as the -0 of -0,5 or the 024 of 1,024.
bool splits_number(const std::string& before, const std::string& after) {
  if (before.empty() || after.empty() || !text::is_digit(before.back()) || !text::is_digit(after.front()))
    return false;
  return text::trim(before) == "-0" || (after.size() > 1 && after[0] == '0' && text::is_digit(after[1]));
}

/// Whether two values stand side by side with only a space between them.
bool lacks_comma(std::string_view item) {
  for (std::size_t at = 1; at + 1 < item.size(); ++at) {
    const bool ends_value = text::is_name_part(item[at - 1]) || item[at - 1] == ')';
    if (item[at] == ' ' && ends_value && text::is_name_part(item[at + 1])) return true;
  }
  return false;
}

}  // namespace

std::string describe(const Range& range) {
  const auto [least, most, open, whole] = range;
  const std::string kind = whole ? "a whole number " : "";
  if (std::isfinite(most)) return fmt::format("{}from {:g} to {:g}", kind, least, most);
  if (std::isfinite(least)) return fmt::format("{}{} {:g}", kind, open ? "above" : "at least", least);
  return "";
}

std::string alternatives(std::vector<std::string> words) {
  std::erase(words, "");
  return fmt::format("{}", fmt::join(words, "|"));
}

std::vector<std::string> split_numbers(const GivenOption& option) {
  const std::string list = without_brackets(text::plain(option.value));
  std::vector<std::string> items = text::split(list, " ");
  if (!std::ranges::all_of(items, [](const std::string& item) { return plain_number(item).has_value(); })) {
    items = list_items(list);
    if (const auto item = std::ranges::adjacent_find(items, splits_number); item != items.end()) {
      option.refuse(fmt::format(
          "\"{}\" looks like one number; a decimal comma must be a point, and thousands take no comma",
          text::excerpt(text::trim(item[0] + "," + item[1]))));
    }
  }
  if (items.empty()) option.refuse("a value is missing");
  for (const std::string& item : items) {
    if (text::trim(item).empty()) option.refuse(fmt::format("\"{}\" has an empty item", text::excerpt(list)));
    if (lacks_comma(item)) {
      option.refuse(fmt::format("cannot read \"{}\": put commas between the items, and points in decimals",
                                text::excerpt(list)));
    }
  }
  return items;
}

std::string as_keyword(const std::string& word) { return text::lower(text::plain(word)); }

bool is_off(const GivenOption& option) { return as_keyword(option.value) == "off"; }

std::string read_path(const GivenOption& option) {
  const std::string& path = option.value;
  if (path.starts_with('$') && option.origin != kCommandLine) {
    option.refuse("a file cannot use the shell's variables; give this option on the command line");
  }
  const char* home = std::getenv("HOME");
  return home != nullptr && path.starts_with("~/") ? home + path.substr(1) : path;
}

double read_duration(const GivenOption& option) {
  const std::string duration = text::plain(option.value);
  std::string separators = duration;
  std::erase_if(separators, [](char c) { return text::is_digit(c) || c == '.'; });
  const std::vector<std::string> parts = text::split(duration, "-:");
  bool valid = (separators == "::" || separators == "-::") && parts.size() == separators.size() + 1;
  constexpr std::array kSeconds{1, 60, 3600, 86400};
  double seconds = 0;
  for (std::size_t n = 0; valid && n < parts.size(); ++n) {
    const std::optional<double> count = plain_number(parts[parts.size() - 1 - n]);
    valid = count && *count < 1e9;
    seconds += count.value_or(0) * kSeconds[n];
  }
  if (!valid) option.refuse(fmt::format("\"{}\" is not HH:MM:SS or D-HH:MM:SS", text::excerpt(duration)));
  return seconds;
}

std::string write_number(double number) { return fmt::format("{}", number); }

std::string write_numbers(const std::vector<double>& numbers) {
  return fmt::format("{}", fmt::join(numbers, ","));
}

std::string write_duration(double seconds) {
  const auto minutes = static_cast<std::int64_t>(seconds / 60);
  return fmt::format("{:02}:{:02}:{:02.6g}", minutes / 60, minutes % 60,
                     std::round(std::fmod(seconds, 60) * 1e3) / 1e3);
}

}  // namespace fvfeec
