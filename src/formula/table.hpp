#pragma once

#include <set>
#include <string>
#include <vector>

#include "formula/formula.hpp"
#include "parallel/communicator.hpp"

namespace fvfeec {

inline constexpr std::string_view kTablePrefix = "table_";

/// A function that is linear between given points, and keeps its end values beyond them.
class Table {
 public:
  /// How far an argument has left the range.
  struct Excursion {
    double distance = 0;
    double argument = 0;
    double time = 0;
  };

  /// Needs two points or more, with ascending arguments.
  Table(GivenOption option, std::vector<double> arguments, std::vector<double> values);

  const GivenOption& option() const { return option_; }
  double first() const { return arguments_.front(); }
  double last() const { return arguments_.back(); }
  /// Tells one set of points from another, however they were written.
  std::string fingerprint() const;

  /// Notes an argument out of range, unless the evaluation is a trial.
  double operator()(double argument);
  /// The farthest on this rank since the last call.
  Excursion take_excursion();

 private:
  void note(double argument, std::size_t end, std::size_t inner);

  GivenOption option_;
  std::vector<double> arguments_;
  std::vector<double> values_;
  std::size_t interval_ = 0;  ///< the last one used, where the next point most likely lies too
  Excursion farthest_;
};

/// Warns once for each table that is asked for a value outside its range.
class TableWatch {
 public:
  explicit TableWatch(Tables tables) : tables_(std::move(tables)) {}

  /// The same on every rank. Collective.
  std::vector<std::string> take_warnings(const Communicator& comm);

 private:
  Tables tables_;
  std::set<std::string> reported_;
};

}  // namespace fvfeec
