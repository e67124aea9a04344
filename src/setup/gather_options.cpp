#include "setup/gather_options.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "setup/limits.hpp"
#include "setup/option_syntax.hpp"
#include "setup/text.hpp"
#include "setup/text_file.hpp"

namespace fvfeec {
namespace {

constexpr std::string_view kOptionsFile = "options_file";

class Gatherer {
 public:
  Gatherer(const OptionTable& table, const Communicator& comm) : syntax_(table), comm_(comm) {}

  GatheredOptions gather(const std::vector<std::string>& arguments) {
    const std::vector<Word> words = words_of_arguments(arguments);
    syntax_.note_lets(words);
    // The command line can be grouped only once the names that its files define are known.
    const bool asks = std::ranges::any_of(words, [](const Word& word) {
      return text::lower(word.name()) == "help" || text::lower(word.name()) == "version";
    });
    for (auto word = words.begin(); word != words.end() && !asks; ++word) {
      if (text::lower(word->name()) != kOptionsFile) continue;
      const auto end =
          std::find_if(word + 1, words.end(), [](const Word& next) { return !next.name().empty(); });
      const GivenOption option = syntax_.group({word, end}, std::string(kCommandLine)).front();
      result_.last_file = option.value;
      read_file(option, option.value);
    }
    merge(syntax_.group(words, std::string(kCommandLine)));
    return std::move(result_);
  }

 private:
  void read_file(const GivenOption& option, const std::filesystem::path& path) {
    if (option.value.empty()) option.refuse("a value is missing");
    if (++files_ > limits::kFiles) {
      option.refuse(fmt::format("more than {} files are read; does one name itself?", limits::kFiles));
    }
    std::string bytes;
    comm_.on_root([&] { bytes = read_bytes(path, option); });
    comm_.broadcast(bytes);
    std::vector<GivenOption> options = parse(decode_lines(bytes, path), path);
    // A file wins over those that it names, wherever it names them.
    for (const GivenOption& inner : options) {
      if (inner.name == kOptionsFile) read_file(inner, path.parent_path() / inner.value);
    }
    merge(options);
  }

  std::vector<GivenOption> parse(const std::vector<TextLine>& lines, const std::string& file) {
    const auto origin = [&](std::size_t line) { return fmt::format("{}:{}", file, line + 1); };
    for (std::size_t n = 0; n < lines.size(); ++n) syntax_.note_lets(words_of_line(lines[n].text, origin(n)));
    std::vector<GivenOption> options;
    GivenOptions seen;
    for (std::size_t n = 0; n < lines.size(); ++n) {
      for (const GivenOption& option : syntax_.group(words_of_line(lines[n].text, origin(n)), origin(n))) {
        if (const auto [first, is_new] = seen.insert({option.name, option});
            !is_new && option.name != kOptionsFile) {
          option.refuse("is given twice in this file, first at " + first->second.origin);
        }
        if (options.size() == limits::kOptions) {
          option.refuse(fmt::format("the file has more options than the limit of {}", limits::kOptions));
        }
        if (lines[n].guessed && !std::ranges::all_of(text::plain(option.value), text::is_ascii)) {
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
  std::size_t files_ = 0;
  int precedence_ = 0;
};

}  // namespace

GatheredOptions gather_options(const std::vector<std::string>& arguments, const OptionTable& table,
                               const Communicator& comm) {
  return Gatherer(table, comm).gather(arguments);
}

}  // namespace fvfeec
