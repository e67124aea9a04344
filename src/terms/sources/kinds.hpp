#pragma once

#include <memory>
#include <string>
#include <vector>

#include "terms/sources/source_term.hpp"

namespace fvfeec {

/// An option whose formula is the strength of a source on the nodes, and the term that it turns on.
struct SourceKind {
  std::string option;
  std::string help;
  /// The state is the one that each step starts from, and outlives the term.
  std::unique_ptr<SourceTerm> (*make)(Source strength, const State& state, double time);
  bool is_rate = false;  ///< so a negative value is refused
};

template <class Term>
SourceKind source_kind(std::string option, std::string help, bool is_rate = false) {
  return {std::move(option), std::move(help),
          [](Source strength, const State& state, double time) -> std::unique_ptr<SourceTerm> {
            return std::make_unique<Term>(std::move(strength), state, time);
          },
          is_rate};
}

std::vector<SourceKind>& source_kinds();

}  // namespace fvfeec
