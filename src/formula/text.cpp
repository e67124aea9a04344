#include "formula/text.hpp"

#include <algorithm>
#include <array>
#include <numeric>
#include <span>

namespace fvfeec::text {
namespace {

using namespace std::string_view_literals;

constexpr std::array kSpaces{
    " "sv, "\t"sv, "\n"sv, "\r"sv, "\f"sv, "\v"sv, "\u00a0"sv, "\u2002"sv, "\u2003"sv, "\u2004"sv, "\u2005"sv,
    "\u2006"sv, "\u2007"sv, "\u2008"sv, "\u2009"sv, "\u200a"sv, "\u202f"sv, "\u205f"sv, "\u3000"sv,
    // These have no width, or are left where files were joined or ended by old editors.
    "\u200b"sv, "\u2060"sv, "\ufeff"sv, "\x1a"sv};
constexpr std::array kDashes{"-"sv,      "\u2010"sv, "\u2011"sv, "\u2012"sv, "\u2013"sv,
                             "\u2014"sv, "\u2015"sv, "\u2212"sv, "\ufe63"sv, "\uff0d"sv};

struct Spelling {
  std::string_view pasted;
  std::string_view ascii;
};

constexpr auto kSigns = std::to_array<Spelling>({{"\u00d7", "*"},
                                                 {"\u00b7", "*"},
                                                 {"\u22c5", "*"},
                                                 {"\u2217", "*"},
                                                 {"\u2215", "/"},
                                                 {"\u02c6", "^"},
                                                 {"\u03c0", "pi"},
                                                 {"\u2264", "<="},
                                                 {"\u2265", ">="},
                                                 {"\u2260", "!="}});
constexpr auto kSuperscripts = std::to_array<Spelling>({{"\u2070", "0"},
                                                        {"\u00b9", "1"},
                                                        {"\u00b2", "2"},
                                                        {"\u00b3", "3"},
                                                        {"\u2074", "4"},
                                                        {"\u2075", "5"},
                                                        {"\u2076", "6"},
                                                        {"\u2077", "7"},
                                                        {"\u2078", "8"},
                                                        {"\u2079", "9"},
                                                        {"\u207b", "-"}});

/// Takes a sign of this kind from the front of the text, and returns its ASCII form; or nothing.
std::string_view take(std::string_view& words, std::span<const Spelling> kind) {
  for (const auto& [pasted, ascii] : kind) {
    if (!words.starts_with(pasted)) continue;
    words.remove_prefix(pasted.size());
    return ascii;
  }
  return "";
}

std::size_t leading(std::string_view words, std::span<const std::string_view> kinds) {
  if (words.empty() || is_name_part(words.front())) return 0;
  const auto found =
      std::ranges::find_if(kinds, [&](std::string_view kind) { return words.starts_with(kind); });
  return found == kinds.end() ? 0 : found->size();
}

/// Insertions, deletions, substitutions and swaps of neighbours.
std::size_t edit_distance(std::string_view from, std::string_view to) {
  std::vector<std::size_t> older(to.size() + 1);
  std::vector<std::size_t> old(to.size() + 1);
  std::vector<std::size_t> row(to.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 1; i <= from.size(); ++i) {
    older.swap(old);
    old.swap(row);
    row[0] = i;
    for (std::size_t j = 1; j <= to.size(); ++j) {
      row[j] = std::min({old[j] + 1, row[j - 1] + 1, old[j - 1] + (from[i - 1] == to[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && from[i - 1] == to[j - 2] && from[i - 2] == to[j - 1]) {
        row[j] = std::min(row[j], older[j - 2] + 1);
      }
    }
  }
  return row.back();
}

}  // namespace

bool is_name(std::string_view word) {
  return !word.empty() && is_letter(word.front()) && std::ranges::all_of(word, is_name_part);
}

std::string lower(std::string_view word) {
  std::string result(word);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') c = static_cast<char>(c - 'A' + 'a');
  }
  return result;
}

std::string_view trim(std::string_view words) {
  const std::size_t first = words.find_first_not_of(' ');
  return first == std::string_view::npos ? "" : words.substr(first, words.find_last_not_of(' ') + 1 - first);
}

std::vector<std::string> split(std::string_view words, std::string_view separators) {
  std::vector<std::string> pieces;
  for (std::size_t start = 0; start < words.size();) {
    const std::size_t end = std::min(words.find_first_of(separators, start), words.size());
    if (end > start) pieces.emplace_back(words.substr(start, end - start));
    start = end + 1;
  }
  return pieces;
}

std::size_t leading_space(std::string_view words) { return leading(words, kSpaces); }
std::size_t leading_dash(std::string_view words) { return leading(words, kDashes); }

std::string plain(std::string_view words) {
  std::string result;
  while (!words.empty()) {
    if (const std::size_t space = leading_space(words)) {
      if (!result.ends_with(' ')) result += ' ';
      words.remove_prefix(space);
    } else if (const std::size_t dash = leading_dash(words)) {
      result += '-';
      words.remove_prefix(dash);
    } else if (const std::string_view sign = take(words, kSigns); !sign.empty()) {
      result += sign;
    } else if (std::string_view raised = take(words, kSuperscripts); !raised.empty()) {
      for (result += '^'; !raised.empty(); raised = take(words, kSuperscripts)) result += raised;
    } else {
      result += words.front();
      words.remove_prefix(1);
    }
  }
  return std::string(trim(result));
}

std::string excerpt(std::string_view words) {
  constexpr std::size_t kLongest = 80;
  std::size_t length = std::min(words.size(), kLongest);
  const auto continues_character = [](char c) { return (static_cast<unsigned char>(c) & 0xc0U) == 0x80U; };
  while (length > 0 && length < words.size() && continues_character(words[length])) --length;
  std::string result(words.substr(0, length));
  std::ranges::replace_if(result, is_control, '?');
  return length < words.size() ? result + "..." : result;
}

std::string nearest(std::string_view word, const std::vector<std::string>& candidates) {
  const std::string wanted = lower(excerpt(word));
  std::string best;
  std::size_t least = 2 * (wanted.size() / 3 + 2);
  for (const std::string& candidate : candidates) {
    const std::string known = lower(candidate);
    // In half edits, so that an abbreviation or a missing prefix ranks between one typo and two.
    std::size_t distance = 2 * edit_distance(wanted, known);
    if (distance >= 2 * std::max(wanted.size(), known.size())) continue;
    if (wanted.size() >= 3 && (known.starts_with(wanted) || known.ends_with("_" + wanted))) {
      distance = std::min<std::size_t>(distance, 3);
    }
    if (distance < least) {
      least = distance;
      best = candidate;
    }
  }
  return best;
}

std::string suggestion(std::string_view word, const std::vector<std::string>& candidates,
                       std::string_view prefix) {
  const std::string best = nearest(word, candidates);
  return best.empty() ? "" : "; did you mean " + std::string(prefix) + best + "?";
}

}  // namespace fvfeec::text
