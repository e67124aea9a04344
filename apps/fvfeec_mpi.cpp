#include <optional>

#include "io/console.hpp"
#include "options/petsc_options.hpp"
#include "parallel/failure.hpp"
#include "parallel/session.hpp"
#include "parallel/signals.hpp"
#include "run.hpp"

int main(int argc, char** argv) {
  using namespace fvfeec;
  const Stopwatch wall;
  catch_signals();
  const MpiSession mpi;
  // PETSc ends collectively, so it must outlast the report of a failure on one rank.
  std::optional<Session> petsc;
  return report_failure_of([&] {
    const Communicator world;
    const Config config = read_config({argv + 1, argv + argc}, world);
    if (!config.reply.empty()) {
      Console(world).print(config.reply);
      return;
    }
    petsc.emplace(petsc_start_words(config));
    if (config.check_only) {
      check_without_running(config, world);
    } else {
      run(config, world, wall);
    }
  });
}
