#pragma once

#include <string>
#include <string_view>
#include <vector>

// UTF-8 text as people type and paste it.
namespace fvfeec::text {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_name_part(char c) { return is_letter(c) || is_digit(c) || c == '_'; }
constexpr bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }
constexpr bool is_control(char c) { return static_cast<unsigned char>(c) < 0x20 || c == 0x7f; }

/// A letter, then letters, digits and underscores.
bool is_name(std::string_view word);
std::string lower(std::string_view word);
std::string_view trim(std::string_view words);
/// The pieces between any of the separators, without the empty ones.
std::vector<std::string> split(std::string_view words, std::string_view separators);

/// The bytes of the space, or the dash, of any kind that the text starts with; 0 if there is none.
std::size_t leading_space(std::string_view words);
std::size_t leading_dash(std::string_view words);
/// With typographic spaces, dashes and mathematical signs replaced by their ASCII forms, and trimmed.
std::string plain(std::string_view words);

/// Cut short and made printable, for a message.
std::string excerpt(std::string_view words);
/// The candidate that a word is most likely a misspelling of, or nothing if none is close.
std::string nearest(std::string_view word, const std::vector<std::string>& candidates);
/// "; did you mean -x?" with this prefix, or nothing.
std::string suggestion(std::string_view word, const std::vector<std::string>& candidates,
                       std::string_view prefix = "");

}  // namespace fvfeec::text
