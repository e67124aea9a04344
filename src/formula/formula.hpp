#pragma once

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
};

/// A function of position and time. Copies share one parser. The default is zero.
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
  bool is_constant() const { return !uses(0) && !uses(1) && !uses(2) && !uses_time() && !uses_random(); }

  Value operator()(const Place& place) const;

 private:
  friend class FormulaBook;
  struct Compiled;
  std::shared_ptr<const Compiled> compiled_;
};

/// The names made with -let_, and the compiler of formulas that use them. Every refusal names the option.
class FormulaBook {
 public:
  /// Takes options named let_NAME, in any order, and checks them all.
  explicit FormulaBook(const std::vector<GivenOption>& lets = {});

  Formula compile(const GivenOption& option);
  /// A finite number, from an option's value or from one item of its list.
  double constant(const GivenOption& option, const std::string& expression);

  /// The definitions in ASCII, in the order of their names.
  std::vector<GivenOption> lets() const;
  /// Those that no formula so far has used.
  std::vector<GivenOption> unused() const;

 private:
  struct Let {
    GivenOption option;
    std::shared_ptr<const Formula::Compiled> compiled{};
    bool used = false;
  };

  std::shared_ptr<const Formula::Compiled> translate(const GivenOption& option);
  std::shared_ptr<const Formula::Compiled> resolve(const std::string& name, const GivenOption& user);

  std::map<std::string, Let> lets_;
  std::vector<std::string> resolving_;  ///< the chain of names being defined, to find a cycle
  std::shared_ptr<Place> place_;        ///< what the parsers read x, y, z and t from
};

}  // namespace fvfeec
