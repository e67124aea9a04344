#include <fmt/format.h>
#include <rapidcheck.h>

#include <bit>
#include <cctype>
#include <cstdlib>

#include "options/reader/words.hpp"
#include "options/reading.hpp"

namespace fvfeec {
namespace {

/// Seeded, so that every run tries the same cases unless RC_PARAMS says otherwise.
template <class Property>
void expect_always(const Property& property) {
  setenv("RC_PARAMS", "seed=1 max_success=300", /*overwrite=*/0);
  EXPECT_TRUE(rc::check(property));
}

std::size_t any_below(std::size_t count) {
  return *rc::gen::resize(rc::kNominalSize, rc::gen::inRange<std::size_t>(0, count));
}

std::string one_of(const std::vector<std::string>& choices) { return choices[any_below(choices.size())]; }

std::string several_of(const std::vector<std::string>& choices, std::size_t most) {
  std::string all;
  for (std::size_t count = any_below(most + 1); count > 0; --count) all += one_of(choices);
  return all;
}

std::string in_any_style(const std::string& name, const std::string& value) {
  std::string typed = one_of({"-", "--", "\u2013", "\u2212", "\u2014"});
  for (const char c : name) typed += static_cast<char>(any_below(2) == 0 ? c : std::toupper(c));
  typed += one_of({" ", "\t", "\u00a0", "   ", "=", " = ", "= ", " ="});
  const auto quoted = [&](const char* open, const char* close) { return open + value + close; };
  typed += one_of({value, value, quoted("\"", "\""), quoted("'", "'"), quoted("\u201c", "\u201d")});
  return typed + one_of({" ", "\t", "\n", "\r\n", "\r", "\n\n  ", "# it's -cfl 9\n", " # \"\r\n"});
}

TEST(ReaderProperties, StyleAndOrderDoNotMatter) {
  expect_always([] {
    std::vector<std::pair<std::string, std::string>> options{
        {"grid", "12, 8"},          {"domain", "-1,1,-pi,pi"}, {"ux", "-y"},
        {"uy", "1 -x - sin(y)"},    {"gamma", "7/5"},          {"bc_x", "wall,noslip"},
        {"rho", "x==0 ? 1 : 2"},    {"cfl", "5.d-1"},          {"output_dir", "a b&c"},
        {"alfven_ksp_rtol", "1e-7"}};
    std::string clean;
    for (const auto& [name, value] : options) clean += fmt::format("-{} {}\n", name, value);
    std::string typed = one_of({"", "\ufeff"});
    while (!options.empty()) {
      const auto next = options.begin() + static_cast<std::ptrdiff_t>(any_below(options.size()));
      typed += in_any_style(next->first, next->second);
      options.erase(next);
    }
    RC_LOG() << typed;
    RC_ASSERT(read_changes(typed).resolved == read_changes(clean).resolved);
  });
}

TEST(ReaderProperties, NumbersKeepTheirBitsThroughTheResolvedOptions) {
  expect_always([] {
    const double number =
        std::bit_cast<double>(any_below(std::size_t{0x7fe} << 52U) + (std::size_t{1} << 52U));
    const Config first = read_changes(fmt::format("-cv {0:.17e}\n-ux -{0}", number));
    const Config second = read_changes(first.resolved);
    RC_ASSERT(second.gas.cv == number);
    RC_ASSERT(second.problem.u[0]({}).number == -number);
  });
}

TEST(ReaderProperties, AnyPathSurvivesQuoting) {
  expect_always([] {
    const std::string path = "a" + several_of({"b", " ", "#", "\"", "'", "\u201d", " -cfl", "=",
                                               " -p=", "\u00a0", "\u00e9", ",", "\\", "\t"},
                                              8);
    RC_ASSERT(read_changes("-output_dir " + quote_if_needed(path)).output.directory.string() == path);
  });
}

/// Anything else that is thrown fails the property.
void require_refusal_or_fixed_point(const std::string& bytes) {
  RC_LOG() << bytes;
  if (const std::string refusal = refusal_of(bytes); !refusal.empty()) {
    RC_ASSERT(refusal.find(".opts") != std::string::npos);
    RC_ASSERT(refusal.find('\n') == std::string::npos && refusal.size() < 500U);
    return;
  }
  const std::string resolved = read_changes(bytes).resolved;
  RC_ASSERT(read_changes(resolved).resolved == resolved);
}

TEST(ReaderProperties, AnyBytesAreReadOrRefusedInOneLine) {
  expect_always([] {
    require_refusal_or_fixed_point(one_of({"", "-ux ", "\xff\xfe", "-grid "}) +
                                   *rc::gen::arbitrary<std::string>());
  });
}

TEST(ReaderProperties, AnyJumbleOfTokensIsReadOrRefusedInOneLine) {
  expect_always([] {
    const std::string start =
        one_of({"-ux ", "-let_p 2 -uy ", "-domain ", "-cv ", "-grid ", "-alfven_ksp_view "});
    require_refusal_or_fixed_point(
        start + several_of({"1", "2", "0.5", "x", "p", "pi", "-",      "-",    "+",
                            "*", "^", " ",   " ", "(", ")",  "sin(",   "max(", ",",
                            "?", ":", "<",   "=", "e", "'",  "\u2212", " -p ", " -helicity"},
                           6));
  });
}

}  // namespace
}  // namespace fvfeec
