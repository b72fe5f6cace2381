#include "osmodel/sync/barrier.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <utility>
#include <vector>

#include "osmodel/testing/script.h"

namespace rtshim {
namespace {

using testing::ElementsAre;

TEST(BarrierTest, TheLastToArriveReleasesTheOthers) {
  BarrierState state{.arrived = 0, .round = 0, .count = 3};
  std::vector<std::pair<Time, bool>> left;
  Script script;
  for (const int start : {1, 2, 3}) {
    script.Add(1, AtMs(start), [&](Actor& self) {
      const bool last = AwaitBarrier(self, script.Place(state));
      left.emplace_back(self.now(), last);
    });
  }
  script.Run();
  EXPECT_THAT(left,
              ElementsAre(std::pair(AtMs(3), true), std::pair(AtMs(3), false),
                          std::pair(AtMs(3), false)));
}

}  // namespace

}  // namespace rtshim
