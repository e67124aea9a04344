#include "setup/option_syntax.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "parallel/error.hpp"
#include "setup/formula_text.hpp"
#include "setup/petsc_names.hpp"
#include "setup/text.hpp"

namespace fvfeec {
namespace {

/// A name cannot be followed by such a word within a formula.
bool starts_value(const Word& word) {
  return word.quoted ||
         (!word.text.empty() && (text::is_name_part(word.text.front()) || word.text.front() == '.'));
}

}  // namespace

void OptionSyntax::note_lets(const std::vector<Word>& words) {
  for (const Word& word : words) {
    const std::string name = OptionTable::canonical(word.name());
    if (name.starts_with("let_")) formula_names_.insert(name.substr(name.find('_') + 1));
  }
}

bool OptionSyntax::is_known(const std::string& name) const {
  const std::string canonical = OptionTable::canonical(name);
  return table_.find(canonical) != nullptr || is_petsc_option(canonical);
}

bool OptionSyntax::starts_option(const std::vector<Word>& words, std::size_t at,
                                 const GivenOption& current) const {
  const std::string name = words[at].name();
  if (name.empty()) return false;
  const Option* entry = table_.find(current.name);
  if (words[at].equals || entry == nullptr || entry->syntax != Syntax::formula) return true;

  const bool last = at + 1 == words.size();
  const bool has_value = !last && starts_value(words[at + 1]);
  if (formula_names_.contains(name)) {
    // With -let_Bx, the word -Bx is the option only where it cannot be the name.
    const bool has_number = !last && plain_number(text::plain(words[at + 1].text));
    return is_known(name) && (has_value || (has_number && !current.value.empty()));
  }
  if (is_known(name) || has_value) return true;
  // A misspelt flag after a complete value.
  return !current.value.empty() && name.size() > 4 && name.find('-') == std::string::npos &&
         (last || is_known(words[at + 1].name())) && !text::nearest(name, table_.names()).empty();
}

GivenOption OptionSyntax::start_option(const Word& word, const std::string& origin) const {
  if (word.name().empty()) {
    const std::string bare = word.text.substr(0, word.text.find_first_of("=:"));
    std::string hint = text::suggestion(bare, table_.names(), "-");
    if (origin == kCommandLine && word.text.ends_with(".opts"))
      hint = "; put -options_file before a file's name";
    throw InputError(fmt::format("{}: \"{}\" is not an option, which is a dash and a name{}", origin,
                                 text::excerpt(word.text), hint));
  }
  GivenOption option{word.name() == "h" ? "help" : OptionTable::canonical(word.name()), "", origin};
  if (!is_known(option.name)) table_.refuse_unknown(option);
  return option;
}

std::vector<GivenOption> OptionSyntax::group(const std::vector<Word>& words,
                                             const std::string& origin) const {
  std::vector<GivenOption> options;
  for (std::size_t at = 0; at < words.size(); ++at) {
    const bool after_equals = at > 0 && words[at - 1].equals;
    // In -ux=-p the sign says that a value follows, unless that is another option with its own value.
    const bool is_value = after_equals && words[at].gap.empty() && !words[at].equals;
    if (options.empty() || (!is_value && starts_option(words, at, options.back()))) {
      options.push_back(start_option(words[at], origin));
    } else {
      std::string& value = options.back().value;
      value += (value.empty() ? "" : words[at].gap) + words[at].text;
    }
  }
  for (const GivenOption& option : options) {
    const Option* entry = table_.find(option.name);
    const bool is_formula = entry != nullptr && entry->syntax == Syntax::formula;
    if (!is_formula &&
        std::ranges::any_of(option.value, [](char c) { return c != '\t' && text::is_control(c); })) {
      option.refuse(fmt::format("\"{}\" holds a control character", text::excerpt(option.value)));
    }
  }
  return options;
}

}  // namespace fvfeec
