#include "parallel/failure.hpp"

#include <chrono>
#include <cmath>
#include <cstdio>
#include <new>
#include <string>
#include <thread>

#include "parallel/communicator.hpp"
#include "parallel/error.hpp"

namespace fvfeec {
namespace {

void print_error(const std::string& message) {
  static_cast<void>(std::fprintf(stderr, "error: %s\n", message.c_str()));
}

/// Whether all ranks get here in time.
bool all_arrive(MPI_Comm meeting, double seconds) {
  MPI_Request request = MPI_REQUEST_NULL;
  if (MPI_Ibarrier(meeting, &request) != MPI_SUCCESS) return false;
  const double deadline = MPI_Wtime() + seconds;
  int done = 0;
  while (MPI_Test(&request, &done, MPI_STATUS_IGNORE) == MPI_SUCCESS && done == 0 && MPI_Wtime() < deadline) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
  return done != 0;
}

}  // namespace

int report_failure_of(const std::function<void()>& work) {
  const Communicator world;
  // Ranks that have not failed may be inside a collective call, so those that have meet elsewhere.
  MPI_Comm meeting = MPI_COMM_NULL;
  check_mpi(MPI_Comm_dup(world.get(), &meeting));
  int status = 1;
  double patience_seconds = 3;
  std::string message;
  try {
    work();
    status = 0;
  } catch (const SharedError& error) {
    status = dynamic_cast<const InputError*>(&error) != nullptr ? 2 : 1;
    patience_seconds = 60;
    message = error.what();
  } catch (const std::bad_alloc&) {
    message = "out of memory";
  } catch (const std::exception& error) {
    message = error.what();
  }
  // Lower ranks give up sooner, so that one speaks for all that failed.
  if (status != 0 && !all_arrive(meeting, patience_seconds + std::log2(1 + world.rank()))) {
    print_error("on rank " + std::to_string(world.rank()) + ": " + message);
    MPI_Abort(world.get(), status);
  }
  if (status != 0 && world.is_root()) print_error(message);
  check_mpi(MPI_Comm_free(&meeting));
  return status;
}

}  // namespace fvfeec
