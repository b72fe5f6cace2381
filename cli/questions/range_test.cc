#include "cli/questions/range.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "target/loader.h"

namespace rtshim::questions {
namespace {

using ::testing::HasSubstr;

StatusOr<std::vector<std::string>> ValuesOf(const std::string& text) {
  StatusOr<Range> range = ParseRange(text);
  if (!range.ok()) return range.status();
  const Status allowed = KeepAllowed(*range, [](const std::string& setting) {
    return LoadTarget("cortex-a53", {setting}).status();
  });
  if (!allowed.ok()) return allowed;
  return range->values;
}

TEST(RangeTest, HasTheKindOfItsKey) {
  using Case = std::pair<const char*, std::vector<std::string>>;
  for (const auto& [text, values] : {
           Case{"CPU.cores = 1 .. 3", {"1", "2", "3"}},
           {"cpu.clock=998MHz..1.005 GHz",
            {"998MHz", "999MHz", "1GHz", "1.005GHz"}},
           {"cpu.library_cpi=1..1.01", {"1", "1.005", "1.01"}},
           {"os.costs.tick=0..2ns", {"0s", "1ns", "2ns"}},
           {"threads.a.b.nice=-2..1", {"-2", "-1", "0", "1"}},
           {"memory.bandwidth=999MB/s..1.005GB/s",
            {"0.999GB/s", "1GB/s", "1.005GB/s"}},
           {"cache.l2.latency=9..10", {"9", "10"}},
           {"cache.l1d.size=5K..64K", {"8KiB", "16KiB", "32KiB", "64KiB"}},
           {"cpu.packages=1..4", {"1", "2", "4"}},
           {"cpu.clock=1GHz,600MHz", {"600MHz", "1GHz"}},
           {"cpu.cores=8,1..2", {"1", "2", "8"}},
           {"env.N=7..8", {"7", "8"}},
       }) {
    const auto found = ValuesOf(text);
    EXPECT_EQ(found.value_or({}), values) << text << ": " << found.status();
  }
}

TEST(RangeTest, ALongLadderIsCutWhereTheTargetEndsItWithFewLoads) {
  Range range = ParseRange("cpu.library_cpi=0.1..100").value();
  int loads = 0;
  EXPECT_TRUE(KeepAllowed(range, [&](const std::string& setting) {
                ++loads;
                return std::stod(setting.substr(setting.find('=') + 1)) <= 7.77
                           ? OkStatus()
                           : Failure("no");
              }).ok());
  EXPECT_EQ(range.values.back(), "7.77");
  EXPECT_LT(loads, 150);
}

TEST(RangeTest, SaysWhyItHasNoValue) {
  using Case = std::pair<const char*, const char*>;
  for (const auto& [text, error] : {
           Case{"cpu.cores", "is not KEY=LOW..HIGH"},
           {"cpu.cores=1..", "needs two ends"},
           {"cpu.cores=4..1", "put the lower end first"},
           {"cpu.cores=1.2..1.8", "not a whole number"},
           {"cpu.clock=100..1200MHz", "'100'"},
           {"cpu.core=1..2", "did you mean 'cpu.cores'"},
           {"cpu.model=1..2", "not numeric"},
           {"os.scheduler=a..b", "not numeric"},
           {"os.load_balancing=0..1", "not numeric"},
           {"target=ideal,atom", "not numeric"},
           {"env.N=1..inf", "too large"},
           {"cache.l1d.size=33K..63K", "no value that the target allows"},
           {"cache.l1d.size=32K,33K", "does not divide"},
       }) {
    EXPECT_THAT(ValuesOf(text).status().message(), HasSubstr(error)) << text;
  }
}

}  // namespace
}  // namespace rtshim::questions
