#include "options/reader/text_file.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdint>
#include <cstdio>
#include <cstring>
#include <memory>
#include <optional>

#include "formula/limits.hpp"
#include "formula/text.hpp"
#include "parallel/error.hpp"

namespace fvfeec {
namespace {

using namespace std::string_view_literals;

/// Nothing if the bytes are not in this encoding.
std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  iconv_t converter = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(converter) == -1) {
    throw InputError(fmt::format("this system cannot read {}: save the file as UTF-8", encoding));
  }
  std::string result(3 * bytes.size(), '\0');
  char* from = bytes.data();
  char* to = result.data();
  std::size_t unread = bytes.size();
  std::size_t room = result.size();
  const bool converted = iconv(converter, &from, &unread, &to, &room) != static_cast<std::size_t>(-1);
  iconv_close(converter);
  result.resize(result.size() - room);
  return converted ? std::optional(result) : std::nullopt;
}

/// From the byte-order mark or, without one, from the zero bytes of a first character that is ASCII.
const char* wide_encoding(std::string_view bytes) {
  if (bytes.starts_with("\xff\xfe\0\0"sv) || (bytes.size() >= 4 && bytes.substr(1, 3) == "\0\0\0"sv)) {
    return "UTF-32LE";
  }
  if (bytes.starts_with("\0\0"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xff\xfe") || (bytes.size() >= 2 && bytes[1] == '\0')) return "UTF-16LE";
  if (bytes.starts_with("\xfe\xff") || bytes.starts_with('\0')) return "UTF-16BE";
  return nullptr;
}

bool is_utf8(const std::string& bytes) {
  return std::ranges::all_of(bytes, text::is_ascii) || to_utf8(bytes, "UTF-8");
}

TextLine decode_line(std::size_t number, std::string line) {
  if (is_utf8(line)) return {number, line};
  // A comment may have been added by an editor with another encoding.
  const std::string before_comment = line.substr(0, line.find('#'));
  if (is_utf8(before_comment) && before_comment.find_first_of("\"'") == std::string::npos) {
    return {number, before_comment};
  }
  // Other code pages use the five bytes that Windows-1252 leaves out.
  std::ranges::replace_if(
      line, [](char c) { return "\x81\x8d\x8f\x90\x9d"sv.find(c) != std::string::npos; }, '\xbf');
  return {number, to_utf8(line, "WINDOWS-1252").value_or(line), true};
}

}  // namespace

std::string read_bytes(const std::filesystem::path& path, const GivenOption& option) {
  const auto fail = [&] {
    option.refuse(fmt::format("cannot read {}: {}", path.string(), std::strerror(errno)));
  };
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> file(std::fopen(path.c_str(), "rb"), std::fclose);
  if (!file) fail();
  std::string bytes;
  std::array<char, 1U << 16U> block{};
  // A pipe has no size to ask for.
  while (const std::size_t count = std::fread(block.data(), 1, block.size(), file.get())) {
    bytes.append(block.data(), count);
    if (bytes.size() > limits::kFileBytes) {
      option.refuse(
          fmt::format("{} is larger than the limit of {} MiB", path.string(), limits::kFileBytes >> 20U));
    }
  }
  if (std::ferror(file.get()) != 0) fail();
  return bytes;
}

std::vector<TextLine> decode_lines(const std::string& bytes, const std::string& file) {
  const char* encoding = wide_encoding(bytes);
  const std::optional<std::string> narrow = encoding != nullptr ? to_utf8(bytes, encoding) : bytes;
  if (!narrow || narrow->find('\0') != std::string::npos) {
    throw InputError(file + ": this is not a text file, or it is damaged; save it as plain text in UTF-8");
  }
  std::string_view rest = *narrow;
  if (rest.starts_with("\ufeff")) rest.remove_prefix("\ufeff"sv.size());
  std::vector<TextLine> lines;
  for (std::size_t number = 1; !rest.empty(); ++number) {
    const std::size_t end = std::min(rest.find_first_of("\r\n"), rest.size());
    if (end > 0) lines.push_back(decode_line(number, std::string(rest.substr(0, end))));
    rest.remove_prefix(std::min(end + (rest.substr(end).starts_with("\r\n") ? 2 : 1), rest.size()));
  }
  return lines;
}

}  // namespace fvfeec
