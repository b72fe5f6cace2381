#include "hal/resources/network.h"

#include <gtest/gtest.h>

#include <cmath>

#include "hal/engine/test_bench.h"

namespace rtshim {
namespace {

struct Bench : TestBench {
  using TestBench::TestBench;

  // The times in microseconds at which the jobs end; -1 for a dropped one.
  std::vector<int64_t> Serve(const std::vector<Work>& jobs) {
    std::vector<int64_t> ends(jobs.size());
    for (size_t i = 0; i < jobs.size(); ++i) {
      network.Submit(0, jobs[i], [&, i](bool dropped) {
        ends[i] = dropped ? -1 : events.now().since_start() / Us(1);
      });
    }
    RunUntil();
    return ends;
  }

  InterruptLines interrupts{around};
  Network network{around, interrupts};
};

using Ends = std::vector<int64_t>;

// One resource, on which a byte takes a microsecond.
Ends ServeOn(const std::string& keys, const std::vector<Work>& jobs) {
  return Bench(
             "steps = [{name = 's', use = 'r'}]\n"
             "[[resources]]\nname = 'r'\nspeed = '1 MB/s'\n" +
             keys)
      .Serve(jobs);
}

TEST(ResourceTest, DisciplinesOrderTheQueue) {
  const std::vector<Work> jobs = {
      {.size = 1}, {.size = 4}, {.size = 8, .priority = 1}, {.size = 2}};
  EXPECT_EQ(ServeOn("", jobs), (Ends{1, 5, 13, 15}));
  EXPECT_EQ(ServeOn("discipline = lifo", jobs), (Ends{1, 15, 11, 3}));
  EXPECT_EQ(ServeOn("discipline = priority", jobs), (Ends{1, 13, 9, 15}));
  EXPECT_EQ(ServeOn("discipline = shortest-first", jobs), (Ends{1, 7, 15, 3}));
  EXPECT_EQ(ServeOn("quantum = 2us", jobs), (Ends{1, 9, 15, 7}));
  EXPECT_EQ(ServeOn("capacity = 1", jobs), (Ends{1, 5, -1, -1}));
  EXPECT_EQ(ServeOn("decision_time = 3us", jobs), (Ends{4, 8, 16, 18}));
}

TEST(ResourceTest, AnAtomicQueueIsServedOneJobAtATime) {
  const std::vector<Work> jobs = {{.size = 5, .queue = 1},
                                  {.size = 1, .queue = 1},
                                  {.size = 2},
                                  {.size = 2}};
  EXPECT_EQ(ServeOn("units = 4", jobs), (Ends{5, 1, 2, 2}));
  EXPECT_EQ(ServeOn("units = 4\natomic_queues = [1]", jobs),
            (Ends{5, 6, 2, 2}));
}

TEST(ResourceTest, APushedJobWaitsForItsOwnUnit) {
  const std::vector<Work> jobs = {{.size = 9}, {.size = 1}, {.size = 2}};
  const std::string push = "units = 2\nmode = push\npolicy = ";
  EXPECT_EQ(ServeOn("units = 2", jobs), (Ends{9, 1, 3}));
  EXPECT_EQ(ServeOn(push + "stepping", jobs), (Ends{9, 1, 11}));
  EXPECT_EQ(ServeOn(push + "size-aware", jobs), (Ends{9, 1, 3}));
}

TEST(ResourceTest, AMemorySlowsDownUnderLoad) {
  EXPECT_EQ(ServeOn("kind = memory\ncontention = 0.5",
                    {{.size = 10}, {.size = 10}, {.size = 10}}),
            (Ends{10, 15, 20}));
}

TEST(NetworkTest, APassiveResourceIsHeldAcrossAForkAndItsJoin) {
  Bench bench(R"(
    resources = [{name = 'lock', kind = 'passive'}]
    steps = [
      {name = 'a', acquire = 'lock', next = ['b', 'c']},
      {name = 'b', time = '3us', next = 'd'},
      {name = 'c', time = '7us', next = 'd'},
      {name = 'd', join = true, release = 'lock', next = 'e'},
      {name = 'e', time = '100us'}])");
  EXPECT_EQ(bench.Serve({{}, {}}), (Ends{107, 114}));
  EXPECT_EQ(bench.around.probes.At("steps", "d").count("passed"), 2);
}

TEST(NetworkTest, ABatchLeavesWhenFullOrLate) {
  Bench bench(R"(steps = [
    {name = 'a', batch = 2, batch_timeout = '50us', time = '5us', time_each = '1us', split = true, next = 'b'},
    {name = 'b', use = 'r', time = '1us'}]
    resources = [{name = 'r'}])");
  EXPECT_EQ(bench.Serve({{}, {}, {}}), (Ends{8, 9, 57}));
}

TEST(NetworkTest, FaultyNetworksEndTheRun) {
  EXPECT_THROW(Bench("steps = [{name = 'a', release = 'r'}]\n"
                     "resources = [{name = 'r', kind = 'passive'}]")
                   .Serve({{}}),
               std::runtime_error);
  EXPECT_THROW(Bench("steps = [{name = 'a', next = 'a'}]").Serve({{}}),
               std::runtime_error);
}

// Erlang's C formula: the chance that a job waits for one of `servers`.
double ChanceOfWaiting(int servers, double load) {
  double blocking = 1;
  for (int n = 1; n <= servers; ++n) {
    blocking = load * blocking / (n + load * blocking);
  }
  return blocking / (1 - load / servers * (1 - blocking));
}

// A 95% interval misses now and then by design, so this counts over 20 seeds;
// 16 or more hits come by chance 99.7% of the time.
void ExpectAgreement(int servers, int service_us, double expected_us,
                     const std::string& step_keys) {
  int hits = 0;
  double sum_us = 0;
  for (int seed = 1; seed <= 20; ++seed) {
    Bench bench("sim.seed = " + std::to_string(seed) + R"(
      probes.warm_up = '10 ms'
      workloads = [{name = 'w', mean_interval = '10us', step = 's'}]
      resources = [{name = 'r', units = )" +
                std::to_string(servers) + R"(}]
      [[steps]]
      name = 's'
      use = 'r'
      time = )" +
                std::to_string(service_us) + "us\n" + step_keys);
    bench.RunUntil(AtUs(500'000));
    const Series& latency =
        bench.around.probes.At("workloads", "w").series("latency");
    const double mean_us = latency.histogram().mean().seconds() * 1e6;
    const double interval_us = latency.Confidence()->seconds() * 1e6;
    EXPECT_LT(interval_us, 0.15 * expected_us);
    if (std::abs(mean_us - expected_us) <= interval_us) ++hits;
    sum_us += mean_us;
    // Little's law ties the levels to the latency.
    Probe& probe = bench.around.probes.At("resources", "r");
    EXPECT_NEAR(probe.level("queue_length").Mean() +
                    probe.level("utilisation").Mean() * servers,
                mean_us / 10, mean_us / 500);
  }
  std::cout << servers << " servers: " << sum_us / 20 << " us against "
            << expected_us << ", " << hits << " of 20 intervals\n";
  EXPECT_GE(hits, 16);
  EXPECT_NEAR(sum_us / 20, expected_us, 0.015 * expected_us);
}

TEST(QueueingTheoryTest, MMc) {
  for (const auto& [servers, service] :
       {std::pair(1, 5), {1, 8}, {2, 14}, {8, 64}}) {
    const double load = service / 10.0;
    ExpectAgreement(
        servers, service,
        service + ChanceOfWaiting(servers, load) * service / (servers - load),
        "distribution = exponential");
  }
}

TEST(QueueingTheoryTest, MD1) { ExpectAgreement(1, 8, 8 + 16, ""); }

// Going round again with a chance of a half doubles the mean service.
TEST(QueueingTheoryTest, MM1WithFeedback) {
  ExpectAgreement(1, 3, 6 / (1 - 0.6),
                  "distribution = exponential\nnext = ['s', 'end']\n"
                  "weights = [1, 1]");
}

}  // namespace
}  // namespace rtshim
