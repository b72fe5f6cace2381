#include "osmodel/process/thread_rules.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>

#include "osmodel/process/lifecycle.h"
#include "osmodel/testing/script.h"

namespace rtshim {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

ThreadRule RuleFor(const std::string& name) {
  ThreadRule rule;
  rule.name = name;
  return rule;
}

TEST(ThreadRulesTest, ARuleOverridesTheRequestOnceTheNameMatches) {
  Target target = TargetWithCores(2);
  target.threads = {RuleFor("filter"), RuleFor("absent")};
  target.threads[0].priority = 50;
  target.threads[0].affinity = {1};
  Script script(target);
  const Actor& actor = script.Add(0, AtMs(0), [](Actor& self) {
    EXPECT_EQ(self.thread().parameters.policy, Policy::kOther);
    Rename(self, self.thread(), "filter");
    self.Work(Ms(1));
  });
  script.Run();
  EXPECT_EQ(actor.thread().parameters.policy, Policy::kFifo);
  EXPECT_EQ(actor.core(), 1);
  EXPECT_EQ(actor.thread().request.parameters.priority, 0);
  script.kernel().rules().WarnOfUnused(script.host());
  EXPECT_THAT(script.host().warnings, ElementsAre(HasSubstr("'absent'")));
}

TEST(ThreadRulesTest, WorkFactorsMultiplyAndAnIdPicksOneThread) {
  Target target = TargetWithCores(1);
  target.threads = {RuleFor("twin"), RuleFor("")};
  target.threads[0].work_factor = 2;
  target.threads[1].work_factor = 3;
  target.threads[1].id = 1;
  Script script(target);
  const auto rename = [](Actor& self) { Rename(self, self.thread(), "twin"); };
  const Actor& first = script.Add(0, AtMs(0), rename);
  const Actor& second = script.Add(0, AtMs(0), rename);
  script.Run();
  EXPECT_EQ(first.thread().parameters.work_factor.value(), 2);
  EXPECT_EQ(second.thread().parameters.work_factor.value(), 6);
}

TEST(ThreadRulesTest, TheDeadlinePolicyNeedsABudget) {
  Target target = TargetWithCores(1);
  target.threads = {RuleFor("main")};
  target.threads[0].policy = Policy::kDeadline;
  Bench bench(target);
  // The model is built without exceptions, so to catch this one would leak.
  EXPECT_DEATH([&]() noexcept { bench.Start(0); }(), "a budget and a period");
}

}  // namespace

}  // namespace rtshim
