#include "target/loader.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <fstream>

namespace rtshim {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

constexpr std::string_view kBoard = R"(extends = "ideal"
[cpu]
cores = 2
clock = "1.2 GHz"
[os]
scheduler = "g-edf"
load_balancing = false
[os.costs]
context_switch = "10 us"
tick = "1200 cycles"
[[threads]]
name = "Sensor*"
priority = 80
affinity = [0, 1]
[[threads]]
function = "log"
policy = "round-robin"
[sim]
cycles_per_host_ns = 2.5
)";

std::string Write(const std::string& name, std::string_view text) {
  const std::string path = testing::TempDir() + name;
  std::ofstream(path) << text;
  return path;
}

// The target in full, or the error.
std::string Show(const StatusOr<Target>& target) {
  return target.ok() ? TargetToToml(*target)
                     : std::string(target.status().message());
}

TEST(TargetLoader, ReadsEveryKindOfValue) {
  const Target target = ParseTarget(kBoard, {}).value();
  EXPECT_EQ(target.cpu.cores, 2);
  EXPECT_EQ(target.os.scheduler, SchedulerKind::kGlobalEdf);
  EXPECT_FALSE(target.os.load_balancing);
  EXPECT_EQ(target.os.costs.tick, Duration::Micros(1));
  ASSERT_EQ(target.threads.size(), 2);
  EXPECT_THAT(target.threads[0].affinity, ElementsAre(0, 1));
  EXPECT_EQ(target.threads[1].policy, Policy::kRoundRobin);
  EXPECT_EQ(target.threads[1].priority, std::nullopt);
  EXPECT_EQ(target.sim.cycles_per_host_ns, 2.5);
}

TEST(TargetLoader, PrintsWhatItReads) {
  const std::string printed = TargetToToml(ParseTarget(kBoard, {}).value());
  EXPECT_EQ(Show(ParseTarget(printed, {})), printed);
  for (const Preset& preset : Presets()) {
    const Target target = LoadTarget(preset.name, {}).value();
    EXPECT_EQ(target.name, preset.name);
    EXPECT_EQ(Show(ParseTarget(TargetToToml(target), {})),
              TargetToToml(target));
  }
}

TEST(TargetLoader, TakesFilesAsPeopleSaveThem) {
  const std::string_view untidy =
      "\xEF\xBB\xBF; Gr\xF6\xDF"
      "e \x83\x5C\r\n\r\nExtends = IDEAL\r\n"
      "[CPU]\r\nCores = 2;\r\nclock = 1200mhz # caf\xE9\r\n"
      "[OS]\r\nScheduler = \x93G_EDF\x94\r\nload-balancing = No\r\n"
      "[os.Costs]\r\ncontext_switch = '10 \xB5s';\r\ntick = 1200 Cycles\r\n"
      "[[Threads]]\r\nname = \"Sensor*\"\r\npriority = 80\r\naffinity = 0-1\r\n"
      "[[threads]]\r\nfunction = log\r\npolicy = Round Robin\r\n"
      "[sim]\r\ncycles_per_host_ns = 2.50";
  EXPECT_EQ(Show(ParseTarget(untidy, {})), Show(ParseTarget(kBoard, {})));
}

TEST(TargetLoader, CountsCyclesAtTheFinalClock) {
  const Target target = ParseTarget(kBoard, {"cpu.clock=600MHz"}).value();
  EXPECT_EQ(target.os.costs.tick, Duration::Micros(2));
  EXPECT_EQ(target.os.costs.context_switch, Duration::Micros(10));
}

TEST(TargetLoader, OverridesListEntriesByNameOrIndex) {
  const Target target =
      ParseTarget(kBoard, {"threads.Sensor*.priority=5", "threads[1].nice=-3",
                           "threads.new.affinity=[1]"})
          .value();
  ASSERT_EQ(target.threads.size(), 3);
  EXPECT_EQ(target.threads[0].priority, 5);
  EXPECT_EQ(target.threads[1].nice, -3);
  EXPECT_EQ(target.threads[2].name, "new");
}

TEST(TargetLoader, ExtendsAFileBesideItself) {
  Write("base.toml", kBoard);
  const std::string child =
      Write("child.toml",
            "extends = 'base.toml'\n[[threads]]\nname = 'Sensor*'\nnice = 1");
  const Target target = LoadTarget(child, {}).value();
  EXPECT_EQ(target.name, "child.toml");
  ASSERT_EQ(target.threads.size(), 2);
  EXPECT_EQ(target.threads[0].priority, 80);
  EXPECT_EQ(target.threads[0].nice, 1);
  const std::string bare =
      Write("bare.toml", "extends = 'base.toml'\nthreads = []");
  EXPECT_TRUE(LoadTarget(bare, {})->threads.empty());
}

TEST(TargetLoader, CatchesCycles) {
  Write("b.toml", "extends = './a.toml'");
  EXPECT_THAT(Show(LoadTarget(Write("a.toml", "extends = 'b.toml'"), {})),
              HasSubstr("b.toml:1: extends makes a cycle"));
}

TEST(TargetLoader, SaysWhereAndWhy) {
  for (const auto& [toml, error] : {
           std::pair{"[cpu]\n\ncoers = 2",
                     ":3: unknown key 'cpu.coers'; did you mean 'cpu.cores'?"},
           {"[os]\ncores = 2", "did you mean 'cpu.cores'?"},
           {"[cpus]", ":1: unknown key 'cpus'; did you mean 'cpu'?"},
           {"[cpu]\nextends = 'ideal'", "above its first section"},
           {"[cpu]\ncores = 257",
            ":2: cpu.cores: '257' is not a whole number from 1 to 256"},
           {"[cpu]\ncores = 1\nCORES = 2", ":3: cpu.cores is set twice"},
           {"[cpu]\nclock = 1200", "has no unit"},
           {"[[cpu]]\ncores = 1", "write [cpu]"},
           {"[os]\nqueues = 'local'", "one of global, partitioned"},
           {"[[threads]]\nnice = 1", "needs a name or a function"},
           {"[[threads]]\nname = 'a'\naffinity = [4]", "cores are 0 to 3"},
           {"format = 2", "reads format 1"},
           {"extends = 'idael'", "did you mean 'ideal'?"},
           {"\n[cpu", ":2: '[cpu' is not TOML"},
       }) {
    EXPECT_THAT(Show(ParseTarget(toml, {})), HasSubstr(error));
  }
  for (const auto& [setting, error] : {
           std::pair{"cores=2", "did you mean 'cpu.cores'?"},
           {"cpu.cores", "is not KEY=VALUE"},
           {"cpu=2", "is a section"},
           {"threads.nice=1", "which entry"},
           {"threads.3.nice=1", "past the end"},
       }) {
    EXPECT_THAT(Show(LoadTarget("ideal", {setting})), HasSubstr(error));
  }
}

}  // namespace
}  // namespace rtshim
