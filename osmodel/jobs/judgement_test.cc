#include "osmodel/jobs/judgement.h"

#include <gtest/gtest.h>

#include "osmodel/testing/bench.h"

namespace rtshim {
namespace {

class JudgementTest : public testing::Test {
 protected:
  void AddJob(int response, int host_time = 0) {
    thread_.jobs.Add({.release = Time(),
                      .finish = AtMs(response),
                      .deadline = Ms(10),
                      .host_time = Ms(host_time)});
  }
  Judgement Decide(const Demands& demands = {}) {
    return judge_.Decide(demands);
  }
  static Demands Accepting(Doubt doubt) {
    Demands demands;
    demands.accepted.Add(doubt);
    return demands;
  }

  Bench bench_;
  Thread& thread_ = bench_.Start(1);
  Judge judge_{bench_.kernel(), [](const Task&) { return "t"; }};
};

TEST_F(JudgementTest, NothingCheckedIsUnknown) {
  const Judgement judgement = Decide();
  EXPECT_EQ(judgement.verdict, Verdict::kUnknown);
  EXPECT_EQ(judgement.doubts.at(0).doubt, Doubt::kNoDeadline);
}

TEST_F(JudgementTest, AMissOutranksADoubt) {
  AddJob(12, /*host_time=*/1);
  judge_.AddDoubt(Doubt::kChildProcess, "");
  EXPECT_EQ(Decide().verdict, Verdict::kMissed);
}

TEST_F(JudgementTest, UnlessHostTimeCausedIt) {
  AddJob(12, /*host_time=*/3);
  EXPECT_EQ(Decide().verdict, Verdict::kUnknown);
}

TEST_F(JudgementTest, AcceptedHostTimeLetsTheMissStand) {
  AddJob(12, /*host_time=*/3);
  EXPECT_EQ(Decide(Accepting(Doubt::kHostTime)).verdict, Verdict::kMissed);
}

TEST_F(JudgementTest, AnAcceptedDoubtIsKeptApart) {
  AddJob(8);
  judge_.AddDoubt(Doubt::kChildProcess, "");
  const Judgement judgement = Decide(Accepting(Doubt::kChildProcess));
  EXPECT_EQ(judgement.verdict, Verdict::kMet);
  EXPECT_EQ(judgement.accepted.size(), 1);
}

TEST_F(JudgementTest, AMarginThatIsLeftExactlyIsMet) {
  AddJob(8);
  EXPECT_EQ(Decide({20, {}}).verdict, Verdict::kMet);
}

TEST_F(JudgementTest, ASmallerOneIsMissed) {
  AddJob(8);
  EXPECT_EQ(Decide({20.1, {}}).verdict, Verdict::kMissed);
}

TEST_F(JudgementTest, ADeclaredThreadNeedsAJob) {
  AddJob(1);
  bench_.Start(1).parameters.deadline = Ms(1);
  EXPECT_EQ(Decide().doubts.at(0).doubt, Doubt::kNoJob);
}

}  // namespace

}  // namespace rtshim
