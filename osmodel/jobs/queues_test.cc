#include "osmodel/jobs/queues.h"

#include <gtest/gtest.h>

#include <vector>

namespace rtshim {
namespace {

TEST(QueuesTest, AConditionGoesWithItsLatestMutex) {
  Queues queues;
  queues.Behind({1, 8}, {1, 100});
  queues.Behind({1, 8}, {1, 200});
  queues.Behind({1, 8}, {});
  EXPECT_TRUE(queues.ConditionsOf({1, 100}).empty());
  EXPECT_EQ(queues.ConditionsOf({1, 200}), std::vector{WaitKey(1, 8)});
}

TEST(QueuesTest, ThoseThatLieUnusedMakeRoom) {
  Queues queues;
  for (const PlaceId id : {1, 2}) queues.At(id).backlog.Put({}, 1);
  for (PlaceId id = 3; id < 100'000; ++id) {
    queues.At(id);
    queues.At(1);
  }
  EXPECT_FALSE(queues.At(1).backlog.empty());
  EXPECT_TRUE(queues.At(2).backlog.empty());
}

}  // namespace

}  // namespace rtshim
