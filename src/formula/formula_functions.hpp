#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace mu {
class Parser;
}

// What we add to muParser: more functions, and comparisons that tell how they came out.
namespace fvfeec {

/// muParser's own comparisons cannot be replaced one by one, so ours go by other signs.
struct LogicalOperator {
  std::string_view written;
  std::string_view parsed;
  double (*apply)(double, double);
  int priority;
  bool compares;
};

/// Longer signs come first.
std::span<const LogicalOperator> logical_operators();

void define_functions(mu::Parser& parser);
/// Whether `define_functions` leaves a function of this name.
bool is_built_in(const std::string& function);
/// Whether a function's value can jump.
bool is_discontinuous(const std::string& function);

/// What an evaluation shares with the functions that it calls.
struct Evaluation {
  std::uint64_t point = 0;
  std::uint64_t branches = 0;
  double time = 0;
  bool is_trial = false;
};

Evaluation& current_evaluation();

/// While one lives, formulas are taken at places or states that a run may never reach, so no table counts an
/// argument as out of range.
class Trials {
 public:
  Trials() : before_(std::exchange(current_evaluation().is_trial, true)) {}
  Trials(const Trials&) = delete;
  Trials& operator=(const Trials&) = delete;
  ~Trials() { current_evaluation().is_trial = before_; }

 private:
  bool before_;
};

/// Folds a number into a digest. Every bit of the result depends on every bit of both.
std::uint64_t mix(std::uint64_t digest, std::uint64_t number);

}  // namespace fvfeec
