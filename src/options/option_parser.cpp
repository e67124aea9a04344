#include "options/option_parser.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <array>
#include <cmath>
#include <cstdio>
#include <memory>
#include <sstream>

#include "formula/text.hpp"
#include "options/help_pages.hpp"

namespace fvfeec {
namespace {

// The validators. Each refuses through the option, since CLI11's messages know no file or line.

/// CLI11 reads by way of long double, which could round decimal digits twice. Hexadecimal ones are exact.
std::string exact_text(double number) {
  std::array<char, 32> digits{};
  std::snprintf(digits.data(), digits.size(), "%a", number);
  return digits.data();
}

/// Turns a constant expression into its value, if that is in range.
CLI::Validator constant_in_range(const NumberRule& rule, const GivenOption& option, FormulaBook& book) {
  const Range& range = rule.range;
  const CLI::Range within(range.open ? std::nextafter(range.least, range.most) : range.least, range.most);
  const auto evaluate = [&, within](std::string& item) {
    if (!rule.keyword.empty() && as_keyword(item) == rule.keyword) {
      item = rule.keyword;
      return std::string();
    }
    double number = book.constant(option, item);
    // An expression such as 0.1*30 is whole only up to round-off.
    const bool whole = std::abs(number - std::round(number)) <= 1e-15 * std::abs(number);
    if (range.whole && whole) number = std::round(number);
    item = exact_text(number);
    if ((range.whole && !whole) || !within(item).empty()) {
      option.refuse(fmt::format("must be {}, but is {}", describe(range), number));
    }
    return std::string();
  };
  return {evaluate, ""};
}

/// Turns a word into the spelling that it has among `words`, if it is one of them.
CLI::Validator one_of(std::vector<std::string> words, const GivenOption& option) {
  std::erase(words, "");
  const auto match = [&option, words, member = CLI::IsMember(words, as_keyword)](std::string& word) {
    if (!member(word).empty()) {
      option.refuse(fmt::format("\"{}\" is not one of {}{}", text::excerpt(word), fmt::join(words, ", "),
                                text::suggestion(word, words)));
    }
    return std::string();
  };
  return {match, ""};
}

/// CLI11 runs the transform that was added last first.
void add_validators(CLI::Option& parsed, const ValueRule& rule, const GivenOption& option,
                    FormulaBook& book) {
  if (const auto* numbers = std::get_if<NumberRule>(&rule)) {
    parsed.transform(constant_in_range(*numbers, option, book));
  } else if (const auto* choices = std::get_if<ChoiceRule>(&rule)) {
    CLI::TransformPairs<std::string> indices;
    for (const std::string& word : choices->words) indices.emplace_back(word, std::to_string(indices.size()));
    parsed.transform(CLI::Transformer(indices))
        ->transform(one_of(choices->words, option))
        ->transform(CLI::Transformer(choices->aliases, as_keyword));
  } else if (std::holds_alternative<FlagRule>(rule)) {
    parsed.transform(one_of({"true", "false", "yes", "no", "on", "off", "1", "0"}, option));
    // CLI11 would take {} for a flag that stands alone.
    if (option.value == "{}") parsed.transform([](const std::string&) { return std::string("{}"); });
  }
}

// The way of a value: declared, handed to CLI11, and stored.

CLI::Option& declare(CLI::App& app, const std::string& name, const ValueRule& rule) {
  if (std::holds_alternative<FlagRule>(rule)) return *app.add_flag("--" + name);
  return *app.add_option("--" + name)->multi_option_policy(CLI::MultiOptionPolicy::TakeAll);
}

/// CLI11's own delimiter would cut max(1,2) in two.
std::vector<std::string> items_of(const GivenOption& option, const ValueRule& rule) {
  const auto* numbers = std::get_if<NumberRule>(&rule);
  const auto* choices = std::get_if<ChoiceRule>(&rule);
  const Splitter split = numbers != nullptr ? numbers->split : choices != nullptr ? choices->split : nullptr;
  return split ? split(option) : std::vector{option.value};
}

/// Spells an option as CLI11 wants it: with two dashes, and once for each item of a list.
void append_arguments(std::vector<std::string>& arguments, const GivenOption& option, const ValueRule& rule) {
  const std::string name = "--" + option.name;
  if (std::holds_alternative<FlagRule>(rule)) {
    arguments.push_back(option.value.empty() ? name : name + "=" + option.value);
    return;
  }
  for (const std::string& item : items_of(option, rule)) arguments.insert(arguments.end(), {name, item});
}

/// CLI11 takes the arguments from the back.
void parse(CLI::App& app, const std::vector<std::string>& arguments) {
  app.parse(std::vector<std::string>(arguments.rbegin(), arguments.rend()));
}

void store(const CLI::Option& parsed, const ValueRule& rule, const GivenOption& option) {
  if (const auto* numbers = std::get_if<NumberRule>(&rule)) {
    if (parsed.results().front() == numbers->keyword) return numbers->on_keyword();
    numbers->store(option, parsed.as<std::vector<double>>());
  } else if (const auto* choices = std::get_if<ChoiceRule>(&rule)) {
    choices->store(option, parsed.as<std::vector<int>>());
  } else if (const auto* flag = std::get_if<FlagRule>(&rule)) {
    flag->store(parsed.as<bool>());
  } else {
    std::get<TextRule>(rule)({option.name, parsed.as<std::string>(), option.origin, option.precedence});
  }
}

/// Our reader of options files, as CLI11's reader of configurations. App::set_config would open each file on
/// every rank, so this serves App::parse_from_stream with what rank 0 has read.
class OptionsFiles : public CLI::Config {
 public:
  OptionsFiles(const OptionTable& table, const GivenOptions& given) : table_(table), given_(given) {}

  std::vector<CLI::ConfigItem> from_config(std::istream& /*unused*/) const override {
    std::vector<CLI::ConfigItem> found;
    for (const Option& entry : table_.options()) {
      const auto option = given_.find(entry.name);
      if (entry.is_family() || option == given_.end() || option->second.origin == kCommandLine) continue;
      CLI::ConfigItem& item = found.emplace_back();
      item.name = entry.name;
      item.inputs = items_of(option->second, entry.rule);
    }
    return found;
  }

  /// options.opts is written from the Config, which holds the defaults too.
  std::string to_config(const CLI::App*, bool, bool, std::string) const override { return ""; }

 private:
  const OptionTable& table_;
  const GivenOptions& given_;
};

/// Every option of the table, with the help that it has.
void declare_all(CLI::App& app, const OptionTable& table) {
  app.set_help_flag();
  for (const Option& entry : table.options()) {
    CLI::Option& option = entry.name == "help"      ? *app.set_help_flag("--help")
                          : entry.name == "version" ? *app.set_version_flag("--version", version_line())
                                                    : declare(app, entry.name, entry.rule);
    option.description(entry.full_help())->option_text(entry.argument)->group(entry.group);
  }
}

std::string shown_value(const Option& option) {
  const Lines lines = option.show();
  return lines.empty() ? "" : lines.front().value;
}

/// The defaults are whatever a new Config holds, under each scheme.
std::string default_of(const Option& imex, const Option& theta) {
  if (!imex.fallback.empty()) return imex.fallback;
  if (imex.theta_only) return shown_value(theta);
  if (imex.name == "scheme" || shown_value(imex) == shown_value(theta)) return shown_value(imex);
  return fmt::format("{}; under theta {}", shown_value(imex), shown_value(theta));
}

}  // namespace

void parse_options(OptionTable& table, const GivenOptions& given) {
  CLI::App app;
  declare_all(app, table);
  app.config_formatter(std::make_shared<OptionsFiles>(table, given));
  std::vector<std::string> arguments;
  for (const auto& [name, option] : given) {
    const Option* entry = table.find(name);
    if (entry == nullptr || entry->is_family()) continue;
    add_validators(*app.get_option("--" + name), entry->rule, option, table.book());
    if (option.origin == kCommandLine) append_arguments(arguments, option, entry->rule);
  }
  parse(app, arguments);
  std::istringstream unused;
  app.parse_from_stream(unused);

  // Not in CLI11's callbacks, which run source by source: -scheme must set its defaults before any -cfl.
  for (const Option& entry : table.options()) {
    if (entry.is_family()) {
      for (const auto& [name, option] : given) {
        if (name.starts_with(entry.prefix()) && table.find(name) == &entry)
          parse_alone(entry.rule, option, table.book());
      }
    } else if (const CLI::Option& parsed = *app.get_option("--" + entry.name); !parsed.empty()) {
      store(parsed, entry.rule, given.at(entry.name));
      entry.after();
    }
  }
}

void parse_alone(const ValueRule& rule, const GivenOption& option, FormulaBook& book) {
  // One App for all would take a time that grows as the square of their number, which may be thousands.
  CLI::App app;
  CLI::Option& parsed = declare(app, option.name, rule);
  add_validators(parsed, rule, option, book);
  std::vector<std::string> arguments;
  append_arguments(arguments, option, rule);
  parse(app, arguments);
  store(parsed, rule, option);
}

std::string reply_to(const GivenOptions& given) {
  const bool help = given.contains("help");
  if (!help && !given.contains("version")) return "";
  Config defaults;
  Config paper;
  paper.scheme = Scheme::paper();
  const OptionTable table(defaults);
  const OptionTable theta_table(paper);
  CLI::App app;
  declare_all(app, table);
  for (std::size_t n = 0; n < table.options().size(); ++n) {
    const Option& entry = table.options()[n];
    app.get_option("--" + entry.name)->default_str(default_of(entry, theta_table.options()[n]));
  }
  if (help && given.at("help").value == "markdown") {
    app.formatter(std::make_shared<MarkdownHelp>());
  } else {
    app.formatter(std::make_shared<TerminalHelp>());
    app.description(fmt::format("{}\n{}", version_line(), kUsage))->footer(std::string(kPetscNote));
  }
  std::ostringstream reply;
  try {
    // Without the other options, so that a mistake in one does not stand in the way of help.
    parse(app, {help ? "--help" : "--version"});
  } catch (const CLI::Success& request) {
    app.exit(request, reply);
  }
  return reply.str();
}

std::string version_line() { return "fvfeec " FVFEEC_VERSION; }

}  // namespace fvfeec
