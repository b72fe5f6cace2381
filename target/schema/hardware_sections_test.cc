#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <fstream>

#include "target/loader.h"

namespace rtshim {
namespace {

using testing::HasSubstr;
using testing::StartsWith;

std::string ErrorOf(const std::string& toml) {
  return std::string(ParseTarget(toml, {}).status().message());
}

TEST(HardwareSectionsTest, PrintedTargetsLoadAgain) {
  const auto target = ParseTarget(R"(
    interrupts = [{name = 'i', core = [0, 1], signal = 'sigrtmax - 1', handler = '2650 cycles'}]
    buses = [{name = 'b', bandwidth = '100 Mbit/s'}, {name = 'c', bandwidth = '1 GiB/s'}]
    devices = [{name = 't', type = 'timer', address = 0x4000_0000, interrupt = 'i'}]
    steps = [{name = 's', next = ['s', 'end'], weights = [0.25, 0.75]}])",
                                  {});
  ASSERT_TRUE(target.ok()) << target.status();
  const auto again = ParseTarget(TargetToToml(*target), {});
  ASSERT_TRUE(again.ok()) << again.status();
  const HardwareSettings& hardware = again->hardware;
  EXPECT_EQ(hardware.interrupts[0].signal, 63);
  EXPECT_EQ(hardware.interrupts[0].handler, Duration::Nanos(2650));
  EXPECT_EQ(hardware.buses[0].bandwidth, 12'500'000);
  EXPECT_EQ(hardware.buses[1].bandwidth, 1 << 30);
  EXPECT_EQ(hardware.devices[0].address, 0x40000000);
  EXPECT_EQ(hardware.steps[0].weights, (std::vector{0.25, 0.75}));
}

TEST(HardwareSectionsTest, ARouteToAMissingCoreNamesItsLine) {
  EXPECT_EQ(ErrorOf("[[interrupts]]\nname = a\ncore = 4\nperiod = 1ms"),
            "target:3: interrupts: core names core 4, but the target's cores "
            "are 0 to 3");
}

TEST(HardwareSectionsTest, OverlappingRegistersNameTheirLine) {
  const std::string first =
      "[[devices]]\nname = a\ntype = timer\naddress = 0x1000\n";
  EXPECT_THAT(ErrorOf(first + "[[devices]]\naddress = 0x1ffc\nname = b\n"
                              "type = timer"),
              StartsWith("target:6: devices: address: the registers of 'b' at "
                         "0x1ffc to 0x2ffb overlap those of 'a'"));
  EXPECT_EQ(ErrorOf(first + "[[devices]]\naddress = 0x2000\nname = b\n"
                            "type = timer"),
            "");
}

TEST(HardwareSectionsTest, ABadRowOfTimesNamesItsLine) {
  const std::string path = testing::TempDir() + "/times.csv";
  for (const auto& [text, fault] : {
           std::pair("time_us\n1\n\nsoon\n", ":4: "),
           {"time_us\n2\n1\n", ":3: 1 us is before the row above"},
           {"time_us\n-2\n", ":2: "},
           {"1 us\n2\n", ":2: "},
           {"time_us\n", ": no times"},
           {"when\n1\n", ": no header row"},
       }) {
    std::ofstream(path) << text;
    EXPECT_THAT(ErrorOf("[[interrupts]]\ntimes = '" + path + "'\nname = a"),
                StartsWith("target:2: interrupts: times: " + path + fault));
  }
}

TEST(HardwareSectionsTest, RefusesWhatWouldHaveNoEffect) {
  for (const auto& [toml, fault] : {
           std::pair("interrupts = [{name = 'a', jitter = '1us'}]", "jitter"),
           {"interrupts = [{name = 'a', task_priority = 3}]", "task_priority"},
           {"interrupts = [{name = 'a', task = '1us', task_of = 'a'}]",
            "earlier"},
           {"interrupts = [{name = 'a', signal = 'SIGKILL'}]", "SIGRTMIN"},
           {"interrupts = [{name = 'a', trigger = 'level'}]", "only a device"},
           {"interrupts = [{name = 'a'}, {name = 'a'}]", "is taken"},
           {"gic.model = lightweight\ninterrupts = [{name = 'a', core = "
            "'0-1'}]",
            "gic.model"},
           {"devices = [{name = 'a', type = 'timer', units = 2}]",
            "units means nothing to a device of type timer"},
           {"devices = [{name = 'a', type = 'source'}]", "needs the key block"},
           {"devices = [{name = 'a', type = 'timer', bus = 'b'}]", "[[buses]]"},
           {"resources = [{name = 'a', policy = 'random'}]", "push"},
           {"steps = [{name = 'load', next = 'lod'}]", "did you mean 'load'"},
           {"backplane.processors = 2", "path"},
       }) {
    EXPECT_THAT(ErrorOf(toml), HasSubstr(fault)) << toml;
  }
}

}  // namespace
}  // namespace rtshim
