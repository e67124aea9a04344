#include "formula/formula.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <muParser.h>

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>

#include "formula/formula_functions.hpp"
#include "formula/formula_text.hpp"
#include "formula/limits.hpp"
#include "formula/table.hpp"
#include "formula/text.hpp"

namespace fvfeec {
namespace {

constexpr std::array kArguments{"x", "y", "z", "t"};
constexpr std::string_view kNoStateHere = "this option cannot depend on the state";

// Bits 0 to 2 are the axes.
constexpr unsigned kTime = 1U << 3U;
constexpr unsigned kRandom = 1U << 4U;
constexpr unsigned kJumps = 1U << 5U;
constexpr unsigned kState = 1U << 6U;
constexpr unsigned kFraction = 1U << 7U;

bool is_constant_name(const std::string& name) { return name == "pi" || name == "_pi" || name == "_e"; }

void check_name(const GivenOption& option, const std::string& name, bool is_taken) {
  if (!text::is_name(name) || name.size() > limits::kNameLength) {
    option.refuse(fmt::format("a name is a letter followed by letters, digits or _, at most {} in all",
                              limits::kNameLength));
  }
  if (is_taken || is_constant_name(name) || std::ranges::count(kArguments, name) > 0) {
    option.refuse(name + " already has a meaning in formulas; choose another name");
  }
}

double look_up(void* table, double argument) { return (*static_cast<Table*>(table))(argument); }

std::string explain(const mu::ParserError& error, const std::string& expression) {
  std::string rest =
      expression.substr(std::clamp<std::size_t>(std::max(error.GetPos(), 0), 0, expression.size()));
  for (const LogicalOperator& entry : logical_operators()) {
    for (std::size_t at = 0; (at = rest.find(entry.parsed, at)) != std::string::npos;) {
      rest.replace(at, entry.parsed.size(), entry.written);
    }
  }
  switch (error.GetCode()) {
    case mu::ecUNEXPECTED_EOF:
      return "it ends too soon";
    case mu::ecUNEXPECTED_VAL:
    case mu::ecUNEXPECTED_VAR:
    case mu::ecUNEXPECTED_FUN:
      return fmt::format("an operator such as * is missing before \"{}\"", text::excerpt(error.GetToken()));
    case mu::ecTOO_MANY_PARAMS:
      return fmt::format("{} has too many arguments; a decimal comma must be a point", error.GetToken());
    case mu::ecTOO_FEW_PARAMS:
      return error.GetToken() == "random" ? "random needs a seed, as in random(1)"
                                          : error.GetToken() + " has too few arguments";
    case mu::ecUNEXPECTED_PARENS:
      return "a parenthesis is out of place, or an operator such as * is missing";
    case mu::ecUNASSIGNABLE_TOKEN:
      return fmt::format("\"{}\" is not expected there", text::excerpt(rest));
    default:
      return text::excerpt(error.GetMsg());
  }
}

}  // namespace

/// What the parsers of one book read their variables from.
struct Formula::Arguments {
  struct OfState {
    StateVariable variable;
    double value = 1;
  };

  Place place;
  std::map<std::string, OfState> state;
};

struct Formula::Compiled {
  GivenOption option;
  mu::Parser parser;
  unsigned traits = 0;
  int depth = 0;  ///< of names defined by other names
  std::shared_ptr<Arguments> arguments;
  std::vector<StateInput> inputs;
  std::vector<std::shared_ptr<Table>> tables;          ///< that its parser calls
  std::vector<std::shared_ptr<const Compiled>> names;  ///< the ones it uses itself
  /// The names that vary, direct or not, each after those that it uses.
  std::vector<const Compiled*> steps;
  mutable double value = 0;  ///< the last one, where the parsers of other formulas read it

  bool varies() const { return (traits & ~kJumps) != 0; }

  void add_input(const StateInput& input) {
    traits |= kState;
    if (std::ranges::count(inputs, input.name, &StateInput::name) == 0) inputs.push_back(input);
  }

  bool uses_any(StateVariable first, StateVariable last) const {
    return std::ranges::any_of(
        inputs, [&](const StateInput& input) { return first <= input.variable && input.variable <= last; });
  }

  Value evaluate(const Place& place) const {
    arguments->place = place;
    Evaluation& evaluation = current_evaluation();
    evaluation = {.point = place.point, .time = place.time, .is_trial = evaluation.is_trial};
    for (const Compiled* step : steps) step->value = step->parser.Eval();
    const double number = parser.Eval();
    return {number, evaluation.branches};
  }

  void collect(std::set<const Compiled*>& seen, std::vector<const Compiled*>& order) const {
    for (const auto& name : names) {
      if (!seen.insert(name.get()).second) continue;
      name->collect(seen, order);
      order.push_back(name.get());
    }
  }

  std::vector<const Compiled*> all_names() const {
    std::set<const Compiled*> seen;
    std::vector<const Compiled*> order;
    collect(seen, order);
    return order;
  }
};

const GivenOption& Formula::option() const { return compiled_->option; }
bool Formula::uses(int axis) const { return given() && (compiled_->traits & edge(axis)) != 0; }
bool Formula::uses_time() const { return given() && (compiled_->traits & kTime) != 0; }
bool Formula::uses_random() const { return given() && (compiled_->traits & kRandom) != 0; }
bool Formula::may_jump() const { return given() && compiled_->varies() && (compiled_->traits & kJumps) != 0; }

std::string Formula::definition() const {
  if (!given()) return "0";
  std::string result = option().value;
  for (const Compiled* name : compiled_->all_names()) {
    result += fmt::format(", {} = {}", name->option.name.substr(kLetPrefix.size()), name->option.value);
  }
  return result;
}

bool Formula::uses_gas() const {
  return given() && compiled_->uses_any(StateVariable::rho, StateVariable::temperature);
}
bool Formula::uses_flow() const {
  return given() && compiled_->uses_any(StateVariable::ux, StateVariable::uz);
}

const std::vector<StateInput>& Formula::state_inputs() const {
  static const std::vector<StateInput> none;
  return given() ? compiled_->inputs : none;
}

Formula::Value Formula::operator()(const Place& place) const {
  return given() ? compiled_->evaluate(place) : Value{};
}

FormulaBook::FormulaBook(const std::vector<GivenOption>& lets, const std::vector<std::string>& scalars,
                         Tables tables)
    : arguments_(std::make_shared<Formula::Arguments>()), tables_(std::move(tables)) {
  for (std::size_t n = 0; n < kStateNames.size(); ++n)
    arguments_->state.insert({std::string(kStateNames[n]), {static_cast<StateVariable>(n)}});
  // A built-in name is there already, and stays.
  for (const std::string& name : scalars) arguments_->state.insert({name, {StateVariable::scalar}});
  for (const auto& [name, table] : tables_) check_name(table->option(), name, is_built_in(name));
  for (const GivenOption& option : lets) {
    const std::string name = option.name.substr(kLetPrefix.size());
    check_name(option, name, /*is_taken=*/false);
    lets_.insert({name, {option}});
  }
  for (auto& [name, let] : lets_) resolve(name, let.option);
}

std::shared_ptr<const Formula::Compiled> FormulaBook::resolve(const std::string& name,
                                                              const GivenOption& user) {
  Let& let = lets_.at(name);
  if (let.compiled) return let.compiled;
  if (const auto first = std::ranges::find(resolving_, name); first != resolving_.end()) {
    const std::string cycle = fmt::format("{} -> {}", fmt::join(first, resolving_.end(), " -> "), name);
    user.refuse("the names are defined in a cycle: " + text::excerpt(cycle));
  }
  resolving_.push_back(name);
  if (std::ssize(resolving_) <= limits::kFormulaDepth) let.compiled = translate(let.option, Scope::state);
  if (!let.compiled || let.compiled->depth >= limits::kFormulaDepth) {
    user.refuse(fmt::format("names are nested past the limit of {} levels", limits::kFormulaDepth));
  }
  resolving_.pop_back();
  return let.compiled;
}

void FormulaBook::bind_function(const std::string& name, Formula::Compiled& formula) const {
  const GivenOption& option = formula.option;
  if (formula.parser.GetFunDef().contains(name)) return;
  if (const auto table = tables_.find(name); table != tables_.end()) {
    // The optimiser would take a constant argument once, in a trial.
    formula.parser.DefineFunUserData(name, look_up, formula.tables.emplace_back(table->second).get(),
                                     /*a_bAllowOpt=*/false);
    return;
  }
  if (lets_.contains(name) || is_constant_name(name) || std::ranges::count(kArguments, name) > 0 ||
      arguments_->state.contains(name)) {
    option.refuse(fmt::format("{0} is not a function; to multiply, write {0}*(...)", name));
  }
  std::vector<std::string> known;
  for (const auto& entry : formula.parser.GetFunDef()) known.push_back(entry.first);
  for (const auto& entry : tables_) known.push_back(entry.first);
  option.refuse("unknown function " + text::excerpt(name) + text::suggestion(name, known));
}

void FormulaBook::bind_variable(const std::string& name, Scope scope, Formula::Compiled& formula) {
  const GivenOption& option = formula.option;
  mu::Parser& parser = formula.parser;
  const bool with_state = scope == Scope::state;
  if (is_constant_name(name)) return;
  if (scope == Scope::stretching && name == "s") {
    parser.DefineVar(name, &arguments_->place.fraction);
    formula.traits |= kFraction;
    return;
  }
  if (const auto* argument = std::ranges::find(kArguments, name); argument != kArguments.end()) {
    const auto index = static_cast<unsigned>(argument - kArguments.begin());
    parser.DefineVar(name, index < 3 ? &arguments_->place.position[index] : &arguments_->place.time);
    formula.traits |= 1U << index;
    return;
  }
  if (lets_.contains(name)) {
    const auto& let = formula.names.emplace_back(resolve(name, option));
    if (!with_state && !let->inputs.empty()) {
      option.refuse(fmt::format("{} depends on {} ({}), and {}", name, let->inputs.front().name,
                                let->option.label(), kNoStateHere));
    }
    lets_.at(name).used = true;
    formula.depth = std::max(formula.depth, let->depth + 1);
    if (let->varies()) formula.traits |= let->traits;
    for (const StateInput& input : let->inputs) formula.add_input(input);
    let->varies() ? parser.DefineVar(name, &let->value) : parser.DefineConst(name, let->value);
    return;
  }
  const auto of_state = arguments_->state.find(name);
  if (of_state != arguments_->state.end() && with_state) {
    parser.DefineVar(name, &of_state->second.value);
    formula.add_input({of_state->second.variable, name, &of_state->second.value});
    return;
  }
  if (tables_.contains(name) && of_state == arguments_->state.end())
    option.refuse(fmt::format("{0} is a table, and needs an argument, as in {0}(x)", name));
  std::vector<std::string> known{"x", "y", "z", "t", "pi"};
  if (scope == Scope::stretching) known = {"s", "pi"};
  for (const auto& entry : lets_) known.push_back(entry.first);
  for (const auto& entry : arguments_->state) {
    if (with_state) known.push_back(entry.first);
  }
  const std::string remark = of_state != arguments_->state.end() ? fmt::format("; {}", kNoStateHere) : "";
  option.refuse(fmt::format("unknown name {0} (define it with -let_{0}){1}{2}", text::excerpt(name), remark,
                            text::suggestion(name, known)));
}

std::shared_ptr<const Formula::Compiled> FormulaBook::translate(const GivenOption& option, Scope scope) {
  const auto result = std::make_shared<Formula::Compiled>();
  result->option = option;
  result->option.value = text::plain(option.value);
  result->arguments = arguments_;
  const FormulaText scanned = scan_formula(result->option);
  mu::Parser& parser = result->parser;
  define_functions(parser);

  if (scanned.compares || std::ranges::any_of(scanned.functions, is_discontinuous)) result->traits |= kJumps;
  if (scanned.functions.contains("random")) result->traits |= kRandom;
  for (const std::string& name : scanned.functions) bind_function(name, *result);
  for (const std::string& name : scanned.variables) bind_variable(name, scope, *result);

  try {
    parser.SetExpr(scanned.expression);
    // Only a constant's first value is one that the run uses.
    std::optional<Trials> trials;
    if (result->varies()) trials.emplace();
    result->value = result->evaluate({}).number;
  } catch (const mu::ParserError& error) {
    option.refuse(fmt::format("cannot read \"{}\": {}", text::excerpt(result->option.value),
                              explain(error, scanned.expression)));
  }
  if (!result->varies() && !std::isfinite(result->value)) {
    option.refuse(fmt::format("\"{}\" is not finite", text::excerpt(result->option.value)));
  }
  // A name is evaluated as a step of the formulas that use it.
  if (resolving_.empty()) {
    result->steps = result->all_names();
    std::erase_if(result->steps, [](const Formula::Compiled* step) { return !step->varies(); });
  }
  return result;
}

Formula FormulaBook::compile(const GivenOption& option) {
  Formula formula;
  formula.compiled_ = translate(option, Scope::place);
  return formula;
}

Formula FormulaBook::compile_with_state(const GivenOption& option) {
  Formula formula;
  formula.compiled_ = translate(option, Scope::state);
  return formula;
}

Formula FormulaBook::compile_stretching(const GivenOption& option) {
  Formula formula;
  formula.compiled_ = translate(option, Scope::stretching);
  if (formula.uses_position() || formula.uses_time())
    option.refuse(
        "must be a formula of s, which runs from 0 to 1, and cannot depend on x, y, z, t or random()");
  return formula;
}

double FormulaBook::constant(const GivenOption& option, const std::string& expression) {
  if (const std::optional<double> number = plain_number(text::plain(expression))) return *number;
  const auto compiled = translate({option.name, expression, option.origin}, Scope::place);
  if (compiled->varies()) option.refuse("must be a constant, which cannot depend on x, y, z, t or random()");
  return compiled->value;
}

std::vector<GivenOption> FormulaBook::lets() const {
  std::vector<GivenOption> result;
  for (const auto& entry : lets_) result.push_back(entry.second.compiled->option);
  return result;
}

std::vector<GivenOption> FormulaBook::unused() const {
  std::vector<GivenOption> result;
  for (const auto& entry : lets_) {
    if (!entry.second.used) result.push_back(entry.second.option);
  }
  return result;
}

}  // namespace fvfeec
