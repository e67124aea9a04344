#pragma once

#include <string>

namespace fvfeec {

/// Turns the signals that would end the process into requests that a run reads between steps. It also makes a
/// file-size limit a write error, and lets the run outlive a closed pipe. This lasts until the process ends.
void catch_signals();

/// The last signal that asked this rank to stop, or 0.
int stop_signal();

/// Whether SIGCONT has arrived since the last call. It is the earliest warning there is: mpirun follows it
/// with SIGTERM and SIGKILL, at intervals of a second in Open MPI 4, and of 0.25 s in Open MPI 5.
bool take_warning_signal();

/// As in "SIGTERM".
std::string signal_name(int number);

}  // namespace fvfeec
