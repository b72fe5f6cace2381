#include "cli/report.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <string>

namespace rtshim {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

constexpr char kReport[] = R"({
  "format": 1, "verdict": "missed", "deadline_misses": 0, "outcome": "until",
  "threads": [
    {"id": 0, "name": "“main”"},
    {"id": 1, "name": "w"},
    {"id": 2, "name": "w", "jobs": {"count": 3, "response_ns": {"max": 70}}}],
  "chains": [{"name": "w", "count": 2, "deadline_misses": 1,
              "first_miss_ns": 9, "latency_ns": {"max": 80}}],
  "target": {"name": "t", "cpu": {"clock": "1 GHz"}, "devices": [],
             "threads": [{"affinity": [0, 1]}]}})";

TEST(ReportTest, ReadsThreadsChainsAndTheTarget) {
  const Report report = ParseReport(kReport, "r").value();
  EXPECT_EQ(report.verdict, Verdict::kMissed);
  ASSERT_EQ(report.activities.size(), 4);
  EXPECT_EQ(report.activities[0].Label(), "thread '“main”'");
  EXPECT_EQ(report.activities[2].Label(), "thread 2 'w'");
  EXPECT_EQ(report.activities[2].worst, 70);
  EXPECT_EQ(report.activities[3].Label(), "chain 'w'");
  EXPECT_EQ(report.activities[3].first_miss, 9);
  for (const Activity& each : report.activities)
    EXPECT_EQ(report.Find(each), &each);
  EXPECT_THAT(report.target,
              ElementsAre("cpu.clock=\"1 GHz\"", "threads.0.affinity=[0,1]"));
  EXPECT_EQ(report.clock_hertz, 1'000'000'000);
}

TEST(ReportTest, TakesAByteOrderMarkAndUtf16) {
  const std::string plain = R"({"format":1,"deadline_misses":0,"threads":[]})";
  std::string wide = "\xFF\xFE";
  for (const char c : plain) wide += {c, '\0'};
  for (const std::string& bytes : {"\xEF\xBB\xBF" + plain, wide}) {
    EXPECT_TRUE(LooksLikeReport(bytes));
    EXPECT_EQ(ParseReport(bytes, "r").value().verdict, std::nullopt);
  }
  EXPECT_FALSE(LooksLikeReport("{a title}\ntask,response_ns\n"));
}

TEST(ReportTest, SaysWhatIsWrong) {
  using Case = std::pair<std::string, const char*>;
  for (const auto& [bytes, error] : {
           Case{R"({"format": 2})", "r: it has format 2"},
           {R"({"format": 1, "threads": []})", "is no report"},
           {R"({"format": 1, "thre)", "damaged"},
           {R"({"format":1,"deadline_misses":0,"threads":[{"name":3}]})",
            "damaged"},
           {R"({"a":)" + std::string(100'000, '['), "damaged"},
       }) {
    EXPECT_THAT(ParseReport(bytes, "r").status().message(), HasSubstr(error));
  }
}

}  // namespace
}  // namespace rtshim
