#include "options/reader/option_syntax.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "formula/formula_text.hpp"
#include "formula/text.hpp"
#include "options/petsc_names.hpp"
#include "parallel/error.hpp"

namespace fvfeec {
namespace {

/// A name cannot be followed by such a word within a formula.
bool starts_value(const Word& word) {
  return word.quoted ||
         (!word.text.empty() && (text::is_name_part(word.text.front()) || word.text.front() == '.'));
}

/// Whether a formula could end here.
bool is_complete(const std::string& value) {
  const std::string plain = text::plain(value);
  return !plain.empty() && (text::is_name_part(plain.back()) || plain.back() == ')' || plain.back() == '.') &&
         std::ranges::count(plain, '(') == std::ranges::count(plain, ')');
}

/// As in -1 or -sin(y), and not a lone sign.
bool is_signed(const Word& word) {
  const std::string plain = text::plain(word.text);
  return plain.size() > 1 && (plain.front() == '-' || plain.front() == '+');
}

std::string hint_for_stray(const std::string& word, const std::string& origin, const OptionTable& table) {
  if (origin == kCommandLine && word.ends_with(".opts")) return "; put -options_file before a file's name";
  if (word.find_first_of("!%;/") == 0) return "; a comment starts with #";
  const std::string hint = text::suggestion(word.substr(0, word.find_first_of("=:")), table.names(), "-");
  return hint.empty() && origin != kCommandLine ? "; a value must be on the line of its option" : hint;
}

}  // namespace

void OptionSyntax::note_lets(const std::vector<Word>& words) {
  for (const Word& word : words) {
    const std::string name = OptionTable::canonical(word.name());
    if (name.starts_with(kLetPrefix)) formula_names_.insert(name.substr(kLetPrefix.size()));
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

  const Word* next = at + 1 < words.size() ? &words[at + 1] : nullptr;
  const bool has_value = next != nullptr && starts_value(*next);
  if (formula_names_.contains(name)) {
    // With -let_Bx, the word -Bx is the option where it has all that the option needs.
    if (!is_known(name)) return false;
    if (has_value || (next != nullptr && next->text.starts_with('('))) return true;
    const Option* namesake = table_.find(OptionTable::canonical(name));
    const bool ends = next == nullptr || is_known(next->name());
    const bool is_flag = namesake != nullptr && namesake->syntax == Syntax::flag;
    return (ends ? is_flag : is_signed(*next)) && is_complete(current.value);
  }
  // In -gx -ux, the formula still lacks an operand, and -ux has no value to be an option with.
  const bool takes_state = entry->argument == "STATE_FORMULA" || entry->prefix() == kLetPrefix;
  if (takes_state && std::ranges::count(kStateNames, name) > 0 && !has_value && !is_complete(current.value))
    return false;
  if (is_known(name) || has_value) return true;
  // What is left is a difference such as -x-y, a function before a space, or a misspelling of either kind.
  const std::string first = name.substr(0, name.find('-'));
  if (formula_names_.contains(first)) return false;
  if (next != nullptr && !is_signed(*next)) return false;
  std::vector<std::string> candidates(formula_names_.begin(), formula_names_.end());
  std::ranges::copy(table_.names(), std::back_inserter(candidates));
  return is_complete(current.value) && !formula_names_.contains(text::nearest(name, candidates));
}

GivenOption OptionSyntax::start_option(const Word& word, const std::string& origin) const {
  if (word.name().empty()) {
    throw InputError(fmt::format("{}: \"{}\" is not an option, which is a dash and a name{}", origin,
                                 text::excerpt(word.text), hint_for_stray(word.text, origin, table_)));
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
      if (const Option* entry = table_.find(options.back().name);
          origin == kCommandLine && !value.empty() && entry != nullptr && entry->syntax == Syntax::path) {
        options.back().refuse(
            fmt::format("takes one path, but \"{}\" follows it; put quotes around a path with spaces",
                        text::excerpt(words[at].text)));
      }
      value += (value.empty() ? "" : words[at].gap) + words[at].text;
    }
  }
  for (const GivenOption& option : options) {
    const Option* entry = table_.find(option.name);
    if (entry != nullptr && entry->syntax != Syntax::flag && text::plain(option.value).empty()) {
      option.refuse("a value is missing");
    }
    const bool is_formula = entry != nullptr && entry->syntax == Syntax::formula;
    if (!is_formula &&
        std::ranges::any_of(option.value, [](char c) { return c != '\t' && text::is_control(c); })) {
      option.refuse(fmt::format("\"{}\" holds a control character", text::excerpt(option.value)));
    }
  }
  return options;
}

}  // namespace fvfeec
