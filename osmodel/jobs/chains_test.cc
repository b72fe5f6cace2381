#include "osmodel/jobs/chains.h"

#include <gtest/gtest.h>

#include <optional>
#include <string>

#include "osmodel/testing/bench.h"

namespace rtshim {
namespace {

class ChainsTest : public testing::Test {
 protected:
  ChainsTest() {
    chains_.Assign(head_,
                   [](const std::string& name) { return name == "head"; });
    chains_.Assign(tail_,
                   [](const std::string& name) { return name == "tail"; });
  }

  // The head has a job from `release` to a millisecond later, and sends at its
  // end.
  Instances HeadJob(int release) {
    bench_.RunUntil(AtMs(release));
    chains_.JobBegan(head_, AtMs(release), {});
    bench_.RunUntil(AtMs(release + 1));
    chains_.JobEnded(head_, AtMs(release + 1));
    return chains_.Outgoing(head_);
  }
  void TailJob(int begin, int end, const Instances& message = nullptr) {
    bench_.RunUntil(AtMs(begin));
    chains_.JobBegan(tail_, AtMs(begin), {});
    if (message != nullptr)
      chains_.Receive(tail_, message, /*only_newest=*/false);
    bench_.RunUntil(AtMs(end));
    chains_.JobEnded(tail_, AtMs(end));
  }
  const Chains::Chain& Result() {
    chains_.Close();
    return chains_.all().front();
  }

  Bench bench_{2};
  const Thread& head_ = bench_.Start(1);
  const Thread& tail_ = bench_.Start(1);
  Chains chains_{{{"c", {"head", "tail"}, Ms(20)}},
                 bench_.kernel(),
                 bench_.kernel().untimed()};
};

TEST_F(ChainsTest, QueuedMessagesKeepTheirOwnStarts) {
  const Instances first = HeadJob(0);
  const Instances second = HeadJob(10);
  TailJob(20, 22, first);
  TailJob(22, 24, second);
  const Chains::Chain& chain = Result();
  EXPECT_EQ(chain.instances.response_times().least(), Ms(14));
  EXPECT_EQ(chain.instances.misses(), 1);
  EXPECT_EQ(chain.worst.at(1).taken - chain.worst.at(1).from, Ms(19));
}

TEST_F(ChainsTest, AStageWithoutMessagesTakesTheNewestDataOnce) {
  HeadJob(0);
  HeadJob(10);
  TailJob(20, 22);
  TailJob(40, 42);
  EXPECT_EQ(Result().instances.count(), 1);
  EXPECT_EQ(Result().instances.response_times().largest(), Ms(12));
}

TEST_F(ChainsTest, AnInstanceEndsWithItsLastMessage) {
  const Instances message = HeadJob(0);
  TailJob(2, 3, message);
  TailJob(3, 5, message);
  EXPECT_EQ(Result().instances.count(), 1);
  EXPECT_EQ(Result().instances.response_times().largest(), Ms(5));
}

TEST_F(ChainsTest, AnInstanceThatIsOverdueAtTheEndIsAMiss) {
  chains_.Receive(tail_, HeadJob(0), false);
  bench_.RunUntil(AtMs(30));
  chains_.Cut(tail_, std::nullopt);
  EXPECT_EQ(Result().instances.misses(), 1);
}

}  // namespace

}  // namespace rtshim
