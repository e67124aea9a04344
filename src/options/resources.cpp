#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <fstream>

#include "mesh/decomposition.hpp"
#include "options/checks.hpp"
#include "parallel/error.hpp"
#include "parallel/options_database.hpp"
#include "time/stepper.hpp"

namespace fvfeec {
namespace {

/// The machine's memory, or less if a container or a batch job is held to less.
double machine_bytes() {
  double bytes = static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  std::ifstream groups("/proc/self/cgroup");
  for (std::string line; std::getline(groups, line);) {
    const bool unified = line.starts_with("0::");
    if (!unified && line.find(":memory:") == std::string::npos) continue;
    const std::filesystem::path root = unified ? "/sys/fs/cgroup" : "/sys/fs/cgroup/memory";
    // A limit on any enclosing group holds too.
    for (auto group = std::filesystem::path(line.substr(line.rfind(':') + 1)).relative_path();;
         group = group.parent_path()) {
      std::ifstream file(root / group / (unified ? "memory.max" : "memory.limit_in_bytes"));
      if (double limit = 0; file >> limit) bytes = std::min(bytes, limit);
      if (group.empty()) break;
    }
  }
  return bytes;
}

int ranks_on_this_machine(const Communicator& comm) {
  MPI_Comm shared = MPI_COMM_NULL;
  check_mpi(MPI_Comm_split_type(comm.get(), MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &shared));
  const int size = Communicator(shared).size();
  check_mpi(MPI_Comm_free(&shared));
  return size;
}

void check_ranks(const Config& config, const GivenOption& grid, int ranks) {
  Index3 wanted{};
  std::string origin;
  for (const GivenOption& option : config.petsc_options) {
    for (int axis = 0; axis < 3; ++axis) {
      if (option.name != fmt::format("da_processors_{}", kAxisNames[axis])) continue;
      wanted[axis] = std::stoi(option.value);
      origin = option.origin;
    }
  }
  try {
    split_ranks(config.grid, ranks, wanted);
  } catch (const InputError& error) {
    const std::string reason = error.what();
    throw InputError((reason.starts_with("-grid") ? grid.origin : origin) + ": " + reason);
  }
}

void check_memory(const Config& config, const GivenOption& grid, const Communicator& comm) {
  constexpr double kGiB = 1 << 30;
  const double each = config.memory_needed(comm.size()) / comm.size();
  const int neighbours = ranks_on_this_machine(comm);
  comm.together([&] {
    if (const double bytes = machine_bytes(); each * neighbours > bytes) {
      grid.refuse(
          fmt::format("needs about {:.3g} GiB of memory on a machine that allows {:.3g} GiB; use a smaller "
                      "grid, or more machines",
                      each * neighbours / kGiB, bytes / kGiB));
    }
    if (rlimit limit{}; getrlimit(RLIMIT_AS, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY &&
                        each > static_cast<double>(limit.rlim_cur)) {
      grid.refuse(
          fmt::format("needs about {:.3g} GiB of memory for each rank, and ulimit -v allows {:.3g} GiB",
                      each / kGiB, static_cast<double>(limit.rlim_cur) / kGiB));
    }
  });
}

}  // namespace

void check_resources(const Config& config, const GivenOption& grid, const Communicator& comm) {
  check_ranks(config, grid, comm.size());
  check_memory(config, grid, comm);
  const double nodes = 1.0 * config.grid.count(0) * config.grid.count(1) * config.grid.count(2);
  // A solver's vector holds three components.
  if (const double most = petsc::largest_index() / 3; nodes > most) {
    grid.refuse(fmt::format(
        "has {:.3g} nodes, and the limit with this PETSc is {:.3g}; build against one with 64-bit indices",
        nodes, most));
  }
}

// The counts of fields are measured. A constant viscosity or conductivity takes its own only once it is
// stiff.
double Config::memory_needed(int ranks) const {
  const bool conducts = problem.conductivity.given() || !problem.parallel_conductivity.is_zero();
  const bool exchanges = gas.isothermal || problem.heating.uses_state();
  const auto sponge = problem.other_sources.find("sponge");
  const std::initializer_list<std::pair<bool, double>> terms{
      {conducts || exchanges, 16},
      {conducts, 16},
      {exchanges, 10},
      {problem.viscosity.given(), 8},
      {problem.resistivity.given(), 9},
      {problem.rotation != Real3{}, 12},
      {!std::ranges::all_of(problem.electric_field, &Formula::is_zero), 11},
      {problem.stir.power > 0, 3},
      {sponge != problem.other_sources.end() && !sponge->second.is_zero(), 20}};
  double more = 9 * static_cast<double>(problem.diffusivities.size());
  for (const auto& [present, fields] : terms) more += present ? fields : 0;
  return Stepper::memory_needed(grid, gas, scalar_names.size(), ranks, more);
}

}  // namespace fvfeec
