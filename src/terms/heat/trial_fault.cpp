#include "terms/heat/trial_fault.hpp"

#include <fmt/format.h>

#include "mesh/describe_position.hpp"
#include "terms/implicit_solve.hpp"

namespace fvfeec {

void TrialFault::note(const Index3& at, std::string_view what, double temperature) {
  if (!message_.empty()) return;
  message_ = fmt::format("{}: {} at {}, t = {:g}, where T is {:g}", label_, what,
                         describe_position(grid_.spec(), grid_.position(at)), time_, temperature);
}

void TrialFault::raise() const {
  const Communicator& comm = grid_.comm();
  const auto first = static_cast<int>(comm.min(message_.empty() ? comm.size() : comm.rank()));
  if (first == comm.size()) return;
  std::string message = message_;
  comm.broadcast(message, first);
  throw StepFailure(RetryCause::unphysical, message);
}

}  // namespace fvfeec
