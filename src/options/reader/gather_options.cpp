#include "options/reader/gather_options.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formula/limits.hpp"
#include "formula/text.hpp"
#include "options/reader/option_syntax.hpp"
#include "options/reader/text_file.hpp"
#include "parallel/error.hpp"

namespace fvfeec {
namespace {

constexpr std::string_view kOptionsFile = "options_file";

/// A line with words on it.
struct Line {
  std::string origin;
  std::vector<Word> words;
  bool guessed = false;
};

class Gatherer {
 public:
  Gatherer(const OptionTable& table, const Communicator& comm) : syntax_(table), comm_(comm) {}

  GatheredOptions gather(const std::vector<std::string>& arguments) {
    const Line command{std::string(kCommandLine), words_of_arguments(arguments)};
    syntax_.note_lets(command.words);
    const bool asks = std::ranges::any_of(command.words, [](const Word& word) {
      return text::lower(word.name()) == "help" || text::lower(word.name()) == "version";
    });
    // Options can be told from values only once every file has told the names that it defines.
    for (const GivenOption& option : asks ? std::vector<GivenOption>() : named_files(command)) {
      result_.last_file = read_path(option);
      load(option, result_.last_file);
    }
    for (const std::vector<Line>& file : files_) merge(parse(file));
    merge(syntax_.group(command.words, command.origin));
    return std::move(result_);
  }

 private:
  std::vector<GivenOption> named_files(const Line& line) const {
    std::vector<GivenOption> options;
    for (auto word = line.words.begin(); word != line.words.end(); ++word) {
      if (text::lower(word->name()) != kOptionsFile) continue;
      const auto end =
          std::find_if(word + 1, line.words.end(), [](const Word& next) { return !next.name().empty(); });
      options.push_back(syntax_.group({word, end}, line.origin).front());
    }
    return options;
  }

  void load(const GivenOption& option, const std::filesystem::path& path) {
    if (++opened_ > limits::kFiles) {
      option.refuse(fmt::format("more than {} files are read; does one name itself?", limits::kFiles));
    }
    std::string bytes;
    comm_.on_root([&] { bytes = read_bytes(path, option); });
    comm_.broadcast(bytes);
    std::vector<Line> lines;
    for (const TextLine& line : decode_lines(bytes, path)) {
      std::string origin = fmt::format("{}:{}", path.string(), line.number);
      std::vector<Word> words = words_of_line(line.text, origin);
      if (words.empty()) continue;
      if ((words_ += words.size()) > limits::kWords) {
        throw InputError(
            fmt::format("{}: the files have more words than the limit of {}", origin, limits::kWords));
      }
      syntax_.note_lets(words);
      lines.push_back({std::move(origin), std::move(words), line.guessed});
    }
    // A file wins over those that it names, wherever it names them.
    for (const Line& line : lines) {
      for (const GivenOption& inner : named_files(line)) load(inner, path.parent_path() / read_path(inner));
    }
    files_.push_back(std::move(lines));
  }

  std::vector<GivenOption> parse(const std::vector<Line>& lines) {
    std::vector<GivenOption> options;
    GivenOptions seen;
    for (const Line& line : lines) {
      for (const GivenOption& option : syntax_.group(line.words, line.origin)) {
        if (const auto [first, is_new] = seen.insert({option.name, option});
            !is_new && option.name != kOptionsFile) {
          option.refuse("is given twice in this file, first at " + first->second.origin);
        }
        if (options.size() == limits::kOptions) {
          option.refuse(fmt::format("the file has more options than the limit of {}", limits::kOptions));
        }
        if (line.guessed && !std::ranges::all_of(text::plain(option.value), text::is_ascii)) {
          result_.warnings.push_back(
              fmt::format("{}: the line is not Unicode, and was read in Windows-1252 as \"{}\"",
                          option.label(), text::excerpt(option.value)));
        }
        options.push_back(option);
      }
    }
    return options;
  }

  void merge(const std::vector<GivenOption>& options) {
    ++precedence_;
    for (GivenOption option : options) {
      option.precedence = precedence_;
      if (option.name != kOptionsFile) result_.options[option.name] = option;
    }
  }

  OptionSyntax syntax_;
  Communicator comm_;
  GatheredOptions result_;
  std::vector<std::vector<Line>> files_;  ///< the one that wins comes last
  std::size_t opened_ = 0;
  std::size_t words_ = 0;
  int precedence_ = 0;
};

}  // namespace

GatheredOptions gather_options(const std::vector<std::string>& arguments, const OptionTable& table,
                               const Communicator& comm) {
  return Gatherer(table, comm).gather(arguments);
}

}  // namespace fvfeec
