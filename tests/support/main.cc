#include <gtest/gtest.h>

#include "nsfr/mesh/forest/parallel_session.h"

int main(int argc, char** argv) {
  const nsfr::ParallelSession session(argv[0]);
  testing::InitGoogleTest(&argc, argv);
  return RUN_ALL_TESTS();
}
