#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace fvfeec {

/// A piece of a line between spaces, or an argument of the command line.
struct Word {
  std::string text;
  std::string gap;      ///< the spaces before it
  bool quoted = false;  ///< its quotes are gone, and it is never an option's name
  bool equals = false;  ///< an equals sign followed it, as in -key=value

  /// What follows one or two dashes, if the word looks like an option's name; otherwise nothing.
  std::string name() const;
};

/// Drops the comment. Throws an InputError that starts with `origin` if a quote is not closed.
std::vector<Word> words_of_line(std::string_view line, const std::string& origin);
std::vector<Word> words_of_arguments(const std::vector<std::string>& arguments);

/// A value as an options file must hold it to give the same value back.
std::string quote_if_needed(const std::string& value);

}  // namespace fvfeec
