#include "shim/observe/report/junit.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>

namespace rtshim {
namespace {

using testing::HasSubstr;

TEST(JunitTest, AMissFailsAndADoubtIsAnError) {
  Jobs jobs;
  jobs.Add({Time(), Time() + Duration::Millis(3), Duration::Millis(2)});
  Judgement judgement;
  judgement.checked = {{"a<\"\xff", false, &jobs, Verdict::kMissed},
                       {"a<\"\xff", false, &jobs, Verdict::kMet}};
  judgement.doubts = {{Doubt::kDiskIo, {"fsync"}}};
  const std::string xml = JunitXml("bin/app", judgement, {}, {});
  EXPECT_THAT(
      xml,
      HasSubstr(R"(<testsuite name="app" tests="3" failures="1" errors="1")"));
  EXPECT_THAT(xml, HasSubstr(R"(name="thread a&#60;&#34;? #2")"));
  EXPECT_THAT(xml,
              HasSubstr("1 of 1 missed; the least margin is -50.0% (-1 ms)"));
  EXPECT_THAT(xml, HasSubstr("disk-io: fsync"));
}

}  // namespace

}  // namespace rtshim
