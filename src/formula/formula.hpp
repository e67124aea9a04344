#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "formula/given_option.hpp"
#include "mesh/grid_spec.hpp"

namespace fvfeec {

inline constexpr std::string_view kLetPrefix = "let_";

/// Where and when a formula is evaluated.
struct Place {
  Real3 position{};
  double time = 0;
  std::uint64_t point = 0;  ///< names the grid point, and so decides what random() gives
  double fraction = 0;      ///< the s of a stretching
};

/// What a state formula may use beside x, y, z and t. All but the last are named by `kStateNames`.
enum class StateVariable { rho, p, temperature, ux, uy, uz, bx, by, bz, jx, jy, jz, scalar };
inline constexpr std::array<std::string_view, 12> kStateNames{"rho", "p",  "T",  "ux", "uy", "uz",
                                                              "bx",  "by", "bz", "jx", "jy", "jz"};

/// A variable of the state that a formula uses.
struct StateInput {
  StateVariable variable;
  std::string name;
  double* slot;  ///< where the formula reads it. All formulas of one book share it.
};

class Table;
/// By the names of their functions.
using Tables = std::map<std::string, std::shared_ptr<Table>>;

/// A function of position and time, and perhaps of the state. Copies share one parser. The default is zero.
class Formula {
 public:
  struct Value {
    double number = 0;
    /// A digest of how each comparison and rounding came out. It differs between the sides of a jump.
    std::uint64_t branches = 0;
  };

  Formula() = default;

  bool given() const { return compiled_ != nullptr; }
  /// With the value in ASCII. Only for a formula that was given.
  const GivenOption& option() const;
  /// The text, followed by that of each name it uses.
  std::string definition() const;

  bool uses(int axis) const;
  bool uses_time() const;
  bool uses_random() const;
  bool may_jump() const;
  bool uses_state() const { return !state_inputs().empty(); }
  /// Whether it uses rho, p or T.
  bool uses_gas() const;
  /// Whether it uses ux, uy or uz.
  bool uses_flow() const;
  bool uses_position() const { return uses(0) || uses(1) || uses(2) || uses_random(); }
  bool is_constant() const { return !uses_position() && !uses_time() && !uses_state(); }
  bool is_zero() const { return is_constant() && (*this)({}).number == 0; }

  /// Those of the names it uses too. Their slots must be set before each evaluation: see state_sampler.hpp.
  const std::vector<StateInput>& state_inputs() const;

  Value operator()(const Place& place) const;

 private:
  friend class FormulaBook;
  struct Arguments;
  struct Compiled;
  std::shared_ptr<const Compiled> compiled_;
};

/// The names made with -let_, and the compiler of formulas that use them. Every refusal names the option.
class FormulaBook {
 public:
  /// Takes options named let_NAME, in any order, and checks them all.
  explicit FormulaBook(const std::vector<GivenOption>& lets = {},
                       const std::vector<std::string>& scalars = {}, Tables tables = {});

  /// A function of x, y, z and t.
  Formula compile(const GivenOption& option);
  /// One that may also use `kStateNames` and the scalars. A -let_ name wins over both.
  Formula compile_with_state(const GivenOption& option);
  /// A function of s alone, which wins over a -let_ name.
  Formula compile_stretching(const GivenOption& option);
  /// A finite number, from an option's value or from one item of its list.
  double constant(const GivenOption& option, const std::string& expression);

  /// The definitions in ASCII, in the order of their names.
  std::vector<GivenOption> lets() const;
  /// Those that no formula so far has used.
  std::vector<GivenOption> unused() const;

 private:
  /// What a formula is a function of.
  enum class Scope { place, state, stretching };

  struct Let {
    GivenOption option;
    std::shared_ptr<const Formula::Compiled> compiled{};
    bool used = false;
  };

  std::shared_ptr<const Formula::Compiled> translate(const GivenOption& option, Scope scope);
  void bind_function(const std::string& name, Formula::Compiled& formula) const;
  void bind_variable(const std::string& name, Scope scope, Formula::Compiled& formula);
  std::shared_ptr<const Formula::Compiled> resolve(const std::string& name, const GivenOption& user);

  std::map<std::string, Let> lets_;
  std::vector<std::string> resolving_;  ///< the chain of names being defined, to find a cycle
  std::shared_ptr<Formula::Arguments> arguments_;
  Tables tables_;
};

}  // namespace fvfeec
