#pragma once

#include <functional>

namespace fvfeec {

/// Runs a program's work on all ranks of MPI_COMM_WORLD, and returns its exit status: 0, 2 after an
/// InputError, or 1. An error is printed once. If it struck some ranks only, it ends the others through
/// MPI_Abort, since they would wait for ever.
int report_failure_of(const std::function<void()>& work);

}  // namespace fvfeec
