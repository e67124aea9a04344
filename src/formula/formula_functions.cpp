#include "formula/formula_functions.hpp"

#include <muParser.h>

#include <array>
#include <bit>
#include <cmath>
#include <functional>
#include <numbers>

namespace fvfeec {
namespace {

/// Adding zero turns -0 into 0.
std::uint64_t bits(double value) { return std::bit_cast<std::uint64_t>(value + 0.0); }

double noted(double outcome) {
  Evaluation& evaluation = current_evaluation();
  evaluation.branches = mix(evaluation.branches, bits(outcome));
  return outcome;
}

double sign_of(double value) { return value > 0 ? 1 : value < 0 ? -1 : value; }

template <class Comparison>
double compare(double left, double right) {
  noted(sign_of(left - right));
  return Comparison()(left, right) ? 1 : 0;
}

template <class Connective>
double connect(double left, double right) {
  return Connective()(left != 0, right != 0) ? 1 : 0;
}

constexpr std::array kOperators{
    LogicalOperator{"<=", "{=", compare<std::less_equal<>>, mu::prCMP, true},
    LogicalOperator{">=", "}=", compare<std::greater_equal<>>, mu::prCMP, true},
    LogicalOperator{"==", "~=", compare<std::equal_to<>>, mu::prCMP, true},
    LogicalOperator{"!=", "#=", compare<std::not_equal_to<>>, mu::prCMP, true},
    LogicalOperator{"&&", "$$", connect<std::logical_and<>>, mu::prLAND, false},
    LogicalOperator{"||", "%%", connect<std::logical_or<>>, mu::prLOR, false},
    LogicalOperator{"<", "{", compare<std::less<>>, mu::prCMP, true},
    LogicalOperator{">", "}", compare<std::greater<>>, mu::prCMP, true},
};

/// Uniform between -1 and 1.
double seeded_random(double seed) {
  const std::uint64_t draw = mix(mix(0, bits(seed)), current_evaluation().point);
  return (static_cast<double>(draw >> 12U) + 0.5) * 0x1p-51 - 1;
}

double angle(double y, double x) {
  if (x <= 0) noted(sign_of(y));
  return std::atan2(y, x);
}

}  // namespace

std::span<const LogicalOperator> logical_operators() { return kOperators; }

void define_functions(mu::Parser& parser) {
  // muParser's _pi has 13 digits.
  parser.DefineConst("pi", std::numbers::pi);
  parser.DefineConst("_pi", std::numbers::pi);
  for (const LogicalOperator& entry : kOperators) {
    parser.DefineOprt(std::string(entry.parsed), entry.apply, entry.priority);
  }
  parser.DefineFun(
      "sign", +[](double v) { return noted(sign_of(v)); });
  parser.DefineFun(
      "rint", +[](double v) { return noted(std::floor(v + 0.5)); });
  parser.DefineFun(
      "floor", +[](double v) { return noted(std::floor(v)); });
  parser.DefineFun(
      "ceil", +[](double v) { return noted(std::ceil(v)); });
  parser.DefineFun(
      "mod", +[](double v, double period) { return v - period * noted(std::floor(v / period)); });
  parser.DefineFun("atan2", angle);
  parser.DefineFun(
      "pow", +[](double base, double exponent) { return std::pow(base, exponent); });
  parser.DefineFun(
      "hypot", +[](double x, double y) { return std::hypot(x, y); });
  parser.DefineFun(
      "sech", +[](double v) { return 1 / std::cosh(v); });
  parser.DefineFun(
      "erf", +[](double v) { return std::erf(v); });
  parser.DefineFun(
      "erfc", +[](double v) { return std::erfc(v); });
  // muParser's own loses all digits for large negative arguments.
  parser.DefineFun(
      "asinh", +[](double v) { return std::asinh(v); });
  parser.DefineFun("random", seeded_random, /*a_bAllowOpt=*/false);
}

bool is_built_in(const std::string& function) {
  mu::Parser parser;
  define_functions(parser);
  return parser.GetFunDef().contains(function);
}

bool is_discontinuous(const std::string& function) {
  return function == "sign" || function == "rint" || function == "floor" || function == "ceil" ||
         function == "mod" || function == "atan2";
}

Evaluation& current_evaluation() {
  static thread_local Evaluation evaluation;
  return evaluation;
}

std::uint64_t mix(std::uint64_t digest, std::uint64_t number) {
  // The finaliser of SplitMix64.
  std::uint64_t value = (digest + 0x9e3779b97f4a7c15U) ^ number;
  value = (value ^ (value >> 30U)) * 0xbf58476d1ce4e5b9U;
  value = (value ^ (value >> 27U)) * 0x94d049bb133111ebU;
  return value ^ (value >> 31U);
}

}  // namespace fvfeec
