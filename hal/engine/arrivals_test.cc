#include "hal/engine/arrivals.h"

#include <gtest/gtest.h>

#include <fstream>

#include "hal/engine/test_bench.h"

namespace rtshim {
namespace {

std::vector<Time> TimesOf(const std::string& keys, int64_t seed = 1) {
  TestBench bench("[[interrupts]]\nname = 'a'\n" + keys);
  std::vector<Time> times;
  Arrivals arrivals(bench.target.hardware.interrupts[0].arrivals, seed, "a",
                    bench.around.timeline,
                    [&] { times.push_back(bench.events.now()); });
  arrivals.Start();
  bench.RunUntil();
  EXPECT_EQ(bench.around.timeline.pending(), 0U);
  return times;
}

TEST(ArrivalsTest, PeriodicOnesBeginAfterAPeriodOrAtTheStart) {
  EXPECT_EQ(TimesOf("period = 10us\ncount = 2"),
            (std::vector{AtUs(10), AtUs(20)}));
  EXPECT_EQ(TimesOf("period = 10us\ncount = 2\nstart = 3us"),
            (std::vector{AtUs(3), AtUs(13)}));
}

TEST(ArrivalsTest, JitterFillsItsRangeAndDoesNotAddUp) {
  const auto times = TimesOf("period = 10us\njitter = 4us\ncount = 2000");
  std::vector<Duration> lateness;
  lateness.reserve(times.size());
  for (const Time time : times) {
    lateness.push_back(time - AtUs(10 * (std::ssize(lateness) + 1)));
  }
  const auto [least, most] = std::ranges::minmax(lateness);
  EXPECT_GE(least, Duration());
  EXPECT_LT(least, Duration::Nanos(50));
  EXPECT_GT(most, Duration::Nanos(3950));
  EXPECT_LE(most, Us(4));
}

TEST(ArrivalsTest, PoissonGapsAreExponential) {
  const auto times = TimesOf("mean_interval = 10us\ncount = 40000");
  int long_gaps = 0;
  for (size_t i = 1; i < times.size(); ++i) {
    if (times[i] - times[i - 1] > Us(10)) ++long_gaps;
  }
  EXPECT_NEAR(times.back().since_start().seconds(), 0.4, 0.006);
  EXPECT_NEAR(long_gaps / 40000.0, std::exp(-1), 0.008);
}

TEST(ArrivalsTest, SeedsDecideTheTimes) {
  const std::string keys = "mean_interval = 10us\ncount = 5\n";
  EXPECT_EQ(TimesOf(keys), TimesOf(keys));
  EXPECT_NE(TimesOf(keys), TimesOf(keys, 2));
  EXPECT_NE(TimesOf(keys + "seed = 1"), TimesOf(keys + "seed = 2"));
}

TEST(ArrivalsTest, RecordedTimesAreReplayed) {
  const std::string path = testing::TempDir() + "/times.csv";
  const std::string keys = "start = 1us\ntimes = '" + path + "'";
  for (const char* text :
       {"time_us,note\r\n5,a\r\n5,b\r\n1500,c\r\n",
        "Time (ms);x\n0,005;1\n0,005;1\n1,5;1\n", "5 us\n5us\n\n1.5 ms"}) {
    std::ofstream(path) << text;
    EXPECT_EQ(TimesOf(keys), (std::vector{AtUs(6), AtUs(6), AtUs(1501)}))
        << text;
  }
}

}  // namespace
}  // namespace rtshim
