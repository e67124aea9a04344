#include "parallel/communicator.hpp"

#include <gtest/gtest.h>

#include <array>

#include "parallel/error.hpp"

namespace fvfeec {

TEST(Communicator, SumsAndMaximisesInOneReduction) {
  const Communicator comm;
  std::array<double, 3> values{1.0, 1.0 * comm.rank(), -1.0 - comm.rank()};
  comm.sum_and_max(values, 1);
  EXPECT_EQ(values, (std::array<double, 3>{1.0 * comm.size(), comm.size() - 1.0, -1.0}));
}

TEST(Communicator, RaisesOneRanksFailureOnAll) {
  const Communicator comm;
  const auto on_last_rank = [&](const auto& error) {
    comm.together([&] {
      if (comm.rank() == comm.size() - 1) throw error;
    });
  };
  EXPECT_THROW(on_last_rank(InputError("bad")), InputError);
  try {
    on_last_rank(std::logic_error("the cause"));
    FAIL() << "nothing was raised";
  } catch (const RunError& error) {
    EXPECT_STREQ(error.what(), "the cause");
  }
}

}  // namespace fvfeec
