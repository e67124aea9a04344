#include <gtest/gtest.h>

#include "parallel/communicator.hpp"
#include "parallel/session.hpp"

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  const fvfeec::Session session;
  // The other ranks print their failures only.
  if (!fvfeec::Communicator().is_root()) {
    GTEST_FLAG_SET(brief, true);
  }
  return RUN_ALL_TESTS();
}
