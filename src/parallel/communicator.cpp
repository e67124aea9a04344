#include "parallel/communicator.hpp"

#include <petscsys.h>  // its wrappers of MPI count the reductions for -log_view

#include <algorithm>
#include <new>
#include <vector>

#include "parallel/error.hpp"

namespace fvfeec {
namespace {

/// MPI may hand an operation any part of a buffer, so each entry says how it is combined.
struct Tagged {
  double is_sum;
  double value;
};

void combine(void* from, void* into, int* count, MPI_Datatype* /*type*/) {
  const auto* source = static_cast<const Tagged*>(from);
  auto* target = static_cast<Tagged*>(into);
  for (int n = 0; n < *count; ++n) {
    target[n].value =
        source[n].is_sum > 0 ? source[n].value + target[n].value : std::max(source[n].value, target[n].value);
  }
}

MPI_Op sum_or_max() {
  static MPI_Op operation = [] {
    MPI_Op made = MPI_OP_NULL;
    check_mpi(MPI_Op_create(combine, 1, &made));
    return made;
  }();
  return operation;
}

}  // namespace

Communicator::Communicator(MPI_Comm comm) : comm_(comm) {
  check_mpi(MPI_Comm_rank(comm, &rank_));
  check_mpi(MPI_Comm_size(comm, &size_));
}

double Communicator::sum(double value) const {
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_SUM, comm_));
  return value;
}

double Communicator::max(double value) const {
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, &value, 1, MPI_DOUBLE, MPI_MAX, comm_));
  return value;
}

void Communicator::sum_and_max(std::span<double> values, int sums) const {
  if (size_ == 1) return;
  static thread_local std::vector<Tagged> tagged;
  tagged.clear();
  for (const double value : values) tagged.push_back({std::ssize(tagged) < sums ? 1.0 : 0.0, value});
  check_mpi(MPI_Allreduce(MPI_IN_PLACE, tagged.data(), static_cast<int>(tagged.size()), MPI_C_DOUBLE_COMPLEX,
                          sum_or_max(), comm_));
  std::transform(tagged.begin(), tagged.end(), values.begin(), [](Tagged entry) { return entry.value; });
}

void Communicator::broadcast(std::string& text, int root) const {
  auto length = static_cast<int>(text.size());
  check_mpi(MPI_Bcast(&length, 1, MPI_INT, root, comm_));
  text.resize(length);
  check_mpi(MPI_Bcast(text.data(), length, MPI_CHAR, root, comm_));
}

void Communicator::together(const std::function<void()>& work) const {
  constexpr char kInput = 'I';
  constexpr char kRun = 'R';
  std::string failure;
  try {
    work();
  } catch (const InputError& error) {
    failure = kInput + std::string(error.what());
  } catch (const std::bad_alloc&) {
    failure = kRun + std::string("out of memory on rank ") + std::to_string(rank_);
  } catch (const std::exception& error) {
    failure = kRun + std::string(error.what());
  }
  const auto first = static_cast<int>(min(failure.empty() ? size_ : rank_));
  if (first == size_) return;
  broadcast(failure, first);
  if (failure.front() == kInput) throw InputError(failure.substr(1));
  throw RunError(failure.substr(1));
}

void Communicator::on_root(const std::function<void()>& work) const {
  together([&] {
    if (is_root()) work();
  });
}

}  // namespace fvfeec
