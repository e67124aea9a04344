#include "options/reader/words.hpp"

#include <algorithm>
#include <array>
#include <optional>
#include <span>
#include <utility>

#include "formula/text.hpp"
#include "parallel/error.hpp"

namespace fvfeec {
namespace {

using namespace std::string_view_literals;
using Quotes = std::span<const std::string_view>;

// An editor may curl either end of a pair, in either direction, so any quote of a kind closes it.
constexpr std::array kDoubleQuotes{"\""sv, "\u201c"sv, "\u201d"sv, "\u201e"sv, "\u00ab"sv, "\u00bb"sv};
constexpr std::array kSingleQuotes{"'"sv, "\u2018"sv, "\u2019"sv, "\u201a"sv};

std::size_t leading_quote(std::string_view rest, Quotes kind) {
  const auto found =
      std::ranges::find_if(kind, [&](std::string_view quote) { return rest.starts_with(quote); });
  return found == kind.end() ? 0 : found->size();
}

Quotes opening_kind(std::string_view rest) {
  if (leading_quote(rest, kDoubleQuotes) > 0) return kDoubleQuotes;
  if (leading_quote(rest, kSingleQuotes) > 0) return kSingleQuotes;
  return {};
}

/// Takes a quoted text from the front of `rest`, unless it is not closed. A doubled quote stands for itself.
std::optional<std::string> take_quoted(std::string_view& rest, Quotes kind) {
  std::string inside;
  for (std::size_t at = leading_quote(rest, kind); at < rest.size();) {
    const std::size_t length = leading_quote(rest.substr(at), kind);
    if (length == 0) {
      inside += rest[at++];
    } else if (rest.substr(at + length).starts_with(rest.substr(at, length))) {
      inside += rest.substr(at, length);
      at += 2 * length;
    } else {
      rest.remove_prefix(at + length);
      return inside;
    }
  }
  return std::nullopt;
}

bool starts_with_equals(std::string_view rest) { return rest.starts_with('=') && !rest.starts_with("=="); }

bool awaits_equals(const std::vector<Word>& words) {
  return !words.empty() && !words.back().equals && !words.back().name().empty();
}

/// The length of the name in -name=value, or of the whole word.
std::size_t before_equals(std::string_view word) {
  const std::size_t at = word.find('=');
  const bool splits = at != std::string_view::npos && starts_with_equals(word.substr(at)) &&
                      !Word{std::string(word.substr(0, at)), ""}.name().empty();
  return splits ? at : word.size();
}

}  // namespace

std::string Word::name() const {
  std::string_view rest = text;
  if (quoted || text::leading_dash(rest) == 0) return "";
  rest.remove_prefix(text::leading_dash(rest));
  rest.remove_prefix(text::leading_dash(rest));
  const bool is_name = !rest.empty() && text::is_letter(rest.front()) &&
                       std::ranges::all_of(rest, [](char c) { return text::is_name_part(c) || c == '-'; });
  return is_name ? std::string(rest) : "";
}

std::vector<Word> words_of_line(std::string_view line, const std::string& origin) {
  std::vector<Word> words;
  std::string gap;
  while (!line.empty() && line.front() != '#') {
    if (const std::size_t space = text::leading_space(line)) {
      gap += line.substr(0, space);
      line.remove_prefix(space);
    } else if (starts_with_equals(line) && awaits_equals(words)) {
      words.back().equals = true;
      line.remove_prefix(1);
    } else if (const Quotes kind = opening_kind(line); !kind.empty()) {
      const std::optional<std::string> inside = take_quoted(line, kind);
      if (!inside) {
        const std::string after = words.empty() ? "" : text::excerpt(words.back().text) + ": ";
        throw InputError(origin + ": " + after + "a quote is not closed in " + text::excerpt(line));
      }
      words.push_back({*inside, std::exchange(gap, ""), true});
      // The next item of a list may be quoted too.
      if (line.starts_with(',')) {
        words.push_back({",", ""});
        line.remove_prefix(1);
      }
    } else {
      std::size_t length = 1;
      while (length < line.size() && line[length] != '#' && text::leading_space(line.substr(length)) == 0)
        ++length;
      length = before_equals(line.substr(0, length));
      words.push_back({std::string(line.substr(0, length)), std::exchange(gap, "")});
      line.remove_prefix(length);
    }
  }
  return words;
}

std::vector<Word> words_of_arguments(const std::vector<std::string>& arguments) {
  std::vector<Word> words;
  for (std::string_view rest : arguments) {
    if (const std::size_t length = before_equals(rest); length < rest.size()) {
      words.push_back({std::string(rest.substr(0, length)), " "});
      rest.remove_prefix(length);
    }
    bool is_value = false;
    if (starts_with_equals(rest) && awaits_equals(words)) {
      words.back().equals = is_value = true;
      rest.remove_prefix(1);
      if (rest.empty()) continue;
    }
    // The shell leaves curly quotes in place, and straight ones that a script has quoted twice.
    std::string_view after = rest;
    const Quotes kind = opening_kind(rest);
    const std::optional<std::string> inside = kind.empty() ? std::nullopt : take_quoted(after, kind);
    const bool quoted = inside && after.empty();
    words.push_back({quoted ? *inside : std::string(rest), " ", quoted || is_value});
  }
  return words;
}

std::string quote_if_needed(const std::string& value) {
  const auto is_safe = [](const std::string& piece) {
    return piece.find_first_of("#\"'\t") == std::string::npos && std::ranges::all_of(piece, text::is_ascii) &&
           !starts_with_equals(piece) && before_equals(piece) == piece.size() &&
           Word{piece, ""}.name().empty();
  };
  if (value == text::trim(value) && std::ranges::all_of(text::split(value, " "), is_safe)) return value;
  std::string result = "\"";
  for (std::string_view rest = value; !rest.empty();) {
    const std::size_t length = leading_quote(rest, kDoubleQuotes);
    result += rest.substr(0, length);
    result += rest.substr(0, std::max<std::size_t>(length, 1));
    rest.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result + '"';
}

}  // namespace fvfeec
