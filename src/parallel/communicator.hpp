#pragma once

#include <mpi.h>

#include <functional>
#include <span>
#include <string>

namespace fvfeec {

/// A view of an MPI communicator. Everything but rank and size is collective.
class Communicator {
 public:
  explicit Communicator(MPI_Comm comm = MPI_COMM_WORLD);

  MPI_Comm get() const { return comm_; }
  int rank() const { return rank_; }
  int size() const { return size_; }
  bool is_root() const { return rank_ == 0; }

  double sum(double value) const;
  double max(double value) const;
  double min(double value) const { return -max(-value); }
  bool any(bool value) const { return max(value ? 1 : 0) > 0; }

  /// Sums the first `sums` entries over the ranks and takes the maximum of the rest, in one reduction.
  void sum_and_max(std::span<double> values, int sums) const;

  void broadcast(std::string& text, int root = 0) const;

  /// Runs work that may throw on some ranks only, and raises the lowest such rank's failure on all:
  /// an InputError as itself, anything else as a RunError. The work must not be collective.
  void together(const std::function<void()>& work) const;

  /// As `together`, with the work done by rank 0 alone.
  void on_root(const std::function<void()>& work) const;

 private:
  MPI_Comm comm_;
  int rank_ = 0;
  int size_ = 1;
};

}  // namespace fvfeec
