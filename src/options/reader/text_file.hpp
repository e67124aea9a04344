#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "formula/given_option.hpp"

namespace fvfeec {

struct TextLine {
  std::size_t number = 0;  ///< from 1
  std::string text;        ///< UTF-8, without the line's end
  bool guessed = false;    ///< it was not Unicode, and was read as Windows-1252
};

/// The bytes of the file that an option names. Refuses one that cannot be read or is past the limit.
std::string read_bytes(const std::filesystem::path& path, const GivenOption& option);

/// Decodes UTF-8, UTF-16 or UTF-32 with any line ends, and leaves out empty lines. Throws an InputError that
/// names the file if it is not text.
std::vector<TextLine> decode_lines(const std::string& bytes, const std::string& file);

}  // namespace fvfeec
