#include "hal/devices/bus.h"

#include <gtest/gtest.h>

#include "hal/engine/test_bench.h"

namespace rtshim {
namespace {

// A burst of 4 bytes takes 1 + 4 microseconds. The first master asks for 14
// bytes at 0, and a more urgent one for 8 at `second_at`.
std::vector<Time> Ends(const std::string& arbitration, int second_at) {
  TestBench bench(
      "[[buses]]\nname = b\nbandwidth = 1 MB/s\nlatency = 1us\nburst = 4\n"
      "arbitration = " +
      arbitration);
  Bus bus(bench.target.hardware.buses[0], bench.around);
  const Bus::MasterId low = bus.AddMaster(1);
  const Bus::MasterId high = bus.AddMaster(2);
  std::vector<Time> ends(2);
  bus.Transfer(low, 14, [&] { ends[0] = bench.events.now(); });
  bench.RunUntil(AtUs(second_at));
  bus.Transfer(high, 8, [&] { ends[1] = bench.events.now(); });
  bench.RunUntil(AtUs(100));
  Probe& probe = bench.around.probes.At("buses", "b");
  EXPECT_EQ(probe.count("bytes"), 22);
  EXPECT_DOUBLE_EQ(probe.level("utilisation").Mean(), 0.28);
  return ends;
}

TEST(BusTest, TransfersAloneTakeTheirBursts) {
  EXPECT_EQ(Ends("round-robin", 30), (std::vector{AtUs(18), AtUs(40)}));
}

TEST(BusTest, FifoServesWholeTransfers) {
  EXPECT_EQ(Ends("fifo", 2), (std::vector{AtUs(18), AtUs(28)}));
}

TEST(BusTest, PriorityCutsInAtTheNextBurst) {
  EXPECT_EQ(Ends("priority", 2), (std::vector{AtUs(28), AtUs(15)}));
  EXPECT_EQ(Ends("priority", 5), (std::vector{AtUs(28), AtUs(15)}));
  EXPECT_EQ(Ends("priority", 6), (std::vector{AtUs(28), AtUs(20)}));
}

TEST(BusTest, RoundRobinTakesTurns) {
  EXPECT_EQ(Ends("round-robin", 2), (std::vector{AtUs(28), AtUs(20)}));
}

}  // namespace
}  // namespace rtshim
