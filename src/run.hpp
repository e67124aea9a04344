#pragma once

#include "options/config.hpp"
#include "output/stopwatch.hpp"
#include "output/summary.hpp"

namespace fvfeec {

/// Does what the program does: steps until a stopping rule holds, fills the output folder and prints
/// progress. It stops on signals if `catch_signals` was called. -wall_limit counts on `wall`. Throws an
/// InputError before it changes any file, and a RunError after saving what it can. Collective.
Summary run(const Config& config, const Communicator& comm = Communicator(), const Stopwatch& wall = {});

/// -check: makes the checks of a run, prints the resolved options and the memory needed, and writes nothing.
void check_without_running(const Config& config, const Communicator& comm = Communicator());

}  // namespace fvfeec
