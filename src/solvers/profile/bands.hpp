#pragma once

#include "kernel/pack.hpp"
#include "solvers/profile/form.hpp"

namespace fvfeec::profile {

/// The numbers that a difference and a mean are along each axis, for a wave in each lane.
struct WaveLanes {
  std::array<Pack, 3> slope{};
  std::array<Pack, 3> mean{};
};

/// The Hermitian matrices of a form, factored as L D L^H for a wave in each lane. A row is stored from its
/// first entry to the diagonal, so only the last few rows of a periodic axis are long.
class Bands {
 public:
  struct Row {
    int unknown;
    int place;  ///< along the profile axis
    int first;  ///< its first column
    int start;  ///< where its column 0 would be stored
  };

  explicit Bands(const Form& form);

  const std::vector<Row>& rows() const { return rows_; }
  /// Negative for a value that is given.
  int row_of(int unknown, int place) const { return row_of_[unknown * count_ + place]; }
  /// Whether the matrix is for i times this unknown's values, which keeps it real.
  bool is_turned(int unknown) const { return (turned_ >> unknown & 1U) != 0; }
  bool is_complex() const { return is_complex_; }
  /// In packs.
  std::ptrdiff_t factor_size() const { return std::ptrdiff_t{stored_} * (is_complex_ ? 2 : 1); }

  void factor(const WaveLanes& waves, Pack* factors) const;
  /// For N real right-hand sides, with `values[N * row + n]`. Rows before `first` are taken to be zero, and
  /// are not found.
  template <int N>
  void solve(const Pack* factors, Pack* values, int first = 0) const;
  /// For one complex right-hand side, with the real part first.
  void solve_complex(const Pack* factors, Pack* values) const;

 private:
  struct Entry {
    int slot;
    int factor;
    double value;
  };

  void number_rows(const Form& form);
  void find_turns(const Form& form);
  template <class Visit>
  void for_each_entry(const Form::Term& term, const Visit& visit) const;
  Pack evaluate(const Form::Factor& factor, const WaveLanes& waves) const;
  /// `optional` multiplies those terms. True in the lanes in which a pivot had the wrong sign, and was
  /// replaced.
  PackMask try_factor(const WaveLanes& waves, Pack optional, Pack* factors) const;
  template <class Number>
  PackMask eliminate(Number* matrix) const;

  int count_;
  Real3 spread_;
  std::vector<Row> rows_;
  std::vector<int> row_of_;
  std::vector<double> signs_;  ///< of the pivots, by unknown
  std::vector<Form::Factor> factors_;
  std::vector<Entry> entries_;
  unsigned turned_ = 0;
  bool is_complex_ = false;
  int stored_ = 0;
  mutable std::vector<Pack> scratch_;
};

}  // namespace fvfeec::profile
