#pragma once

#include <set>
#include <string>
#include <vector>

#include "options/option_table.hpp"
#include "options/reader/words.hpp"

namespace fvfeec {

/// Tells options from their values. That needs the names: in `-ux -y -p 1`, one dash starts a value.
class OptionSyntax {
 public:
  explicit OptionSyntax(const OptionTable& table) : table_(table) {}

  /// Learns the names that these words define with -let_.
  void note_lets(const std::vector<Word>& words);

  /// The options on one line, with canonical names. Refuses a name that is neither ours nor PETSc's.
  std::vector<GivenOption> group(const std::vector<Word>& words, const std::string& origin) const;

 private:
  bool is_known(const std::string& name) const;
  bool starts_option(const std::vector<Word>& words, std::size_t at, const GivenOption& current) const;
  GivenOption start_option(const Word& word, const std::string& origin) const;

  const OptionTable& table_;
  std::set<std::string> formula_names_{"x", "y", "z", "t", "pi"};
};

}  // namespace fvfeec
