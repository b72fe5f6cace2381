#include "hal/engine/probes.h"

#include <gtest/gtest.h>

#include <cmath>

#include "base/text.h"
#include "hal/engine/test_bench.h"

namespace rtshim {
namespace {

TEST(ProbesTest, ALevelIsWeightedByTimeAfterTheWarmUp) {
  TestBench bench("[probes]\nwarm_up = 10us");
  Level& level = bench.around.probes.At("g", "n").level("l", 2);
  level.Set(100);
  bench.RunUntil(AtUs(5));
  level.Set(4);
  bench.RunUntil(AtUs(11));
  level.Set(0);
  bench.RunUntil(AtUs(14));
  EXPECT_DOUBLE_EQ(level.Mean(), 0.5);
  EXPECT_DOUBLE_EQ(level.Deviation(), std::sqrt(0.75));
  EXPECT_DOUBLE_EQ(level.Largest(), 2);
}

TEST(ProbesTest, ConfidenceComesFromBatchMeans) {
  TestBench bench("");
  Series& series = bench.around.probes.At("g", "n").series("s");
  // 32 batches of 4, with means of 9 and 11 by turns.
  for (int i = 0; i < 128; ++i) {
    EXPECT_EQ(series.Confidence().has_value(), i >= 32);
    series.Add(Us(i / 4 % 2 == 0 ? 9 : 11));
  }
  EXPECT_NEAR(series.Confidence()->seconds(), 2.04e-6 / std::sqrt(31), 1e-11);
}

TEST(ProbesTest, TheTraceHasTheChosenProbes) {
  const std::string path = testing::TempDir() + "/trace.csv";
  TestBench bench("[probes]\ntraced = ['g.a.*']\ntrace = '" + path + "'");
  Probes& probes = bench.around.probes;
  bench.RunUntil(AtUs(2));
  probes.At("g", "a").level("length").Set(3);
  probes.At("g", "b").level("length").Set(4);
  probes.At("g", "a").series("wait").Add(Duration::Picos(1500));
  ASSERT_TRUE(probes.FlushTrace().ok());
  EXPECT_EQ(*ReadTextFile(path, 1000),
            "# rtshim-probes 1\ntime_ns,probe,value\n2000,g.a.length,3\n"
            "2000,g.a.wait_ns,1.500\n");
}

}  // namespace
}  // namespace rtshim
