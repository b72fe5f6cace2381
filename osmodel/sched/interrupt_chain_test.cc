#include "osmodel/sched/interrupt_chain.h"

#include <gtest/gtest.h>

#include <cstdint>
#include <deque>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "hal/engine/test_bench.h"

namespace rtshim {
namespace {

// The interrupt, the microsecond at which the program is told, and the core.
using Deliveries = std::vector<std::tuple<InterruptId, int64_t, CoreId>>;

class Machine final : public InterruptListener {
 public:
  explicit Machine(const std::string& toml) : target_(TargetOf(toml)) {}

  // A thread on `core` that has `work` to do.
  Task& Start(CoreId core, int priority, Duration work) {
    Task& task = tasks_.emplace_back();
    task.parameters.policy = Policy::kFifo;
    task.parameters.priority = priority;
    task.affinity = CoreSet::Only(core);
    task.owed = work;
    kernel_.Start(task);
    return task;
  }
  // Makes `task` wait for the first delivery.
  void Park(Task& task) {
    kernel_.Block(task, {});
    waiter_ = &task;
  }

  // Returns when the last thread was done.
  Time Run() {
    Time end;
    for (;;) {
      if (Task* task = kernel_.Advance()) {
        end = kernel_.now();
        kernel_.Exit(*task);
      } else if (kernel_.events().next().is_never()) {
        return end;
      } else {
        kernel_.Idle();
      }
    }
  }

  Probe& probe(InterruptId id) { return lines_.probe(id); }
  Deliveries deliveries;

 private:
  void Deliver(InterruptId id, Time /*raised_at*/, CoreId from) override {
    deliveries.emplace_back(id, kernel_.now().since_start() / Us(1), from);
    if (Task* task = std::exchange(waiter_, nullptr)) {
      kernel_.Wake(*task, WakeReason::kWoken, from);
    }
  }

  const Target target_;
  std::deque<Task> tasks_;
  Task* waiter_ = nullptr;
  Dispatcher kernel_{target_};
  Surroundings around_{target_, kernel_.events(), nullptr, nullptr};
  InterruptLines lines_{around_};
  InterruptChain chain_{kernel_, around_, lines_, *this};
};

// An interrupt that is raised once.
std::string Once(const std::string& name, int at_us, const std::string& keys) {
  return "\n[[interrupts]]\nname = " + name +
         "\ncount = 1\nperiod = " + std::to_string(at_us) + "us\n" + keys;
}

TEST(InterruptChainTest, EachStepHasItsCostAndTheThreadPaysForThem) {
  Machine machine(
      "[gic]\nlatency = 1us\nacknowledge = 2us\nend_of_interrupt = 4us" +
      Once("a", 100, "handler = 8us\ntask = 16us"));
  machine.Start(0, 10, Us(1000));
  EXPECT_EQ(machine.Run(), AtUs(1030));
  EXPECT_EQ(machine.deliveries, (Deliveries{{0, 131, 0}}));
  EXPECT_EQ(machine.probe(0).series("entry_latency").histogram().mean(), Us(3));
  EXPECT_EQ(machine.probe(0).series("handler_latency").histogram().mean(),
            Us(15));
}

TEST(InterruptChainTest, AMoreUrgentThreadHoldsUpOnlyTheInterruptTask) {
  Machine machine(Once("a", 100, "handler = 8us\ntask = 16us"));
  machine.Start(0, 60, Us(1000));
  EXPECT_EQ(machine.Run(), AtUs(1008));
  EXPECT_EQ(machine.deliveries, (Deliveries{{0, 1024, 0}}));
}

TEST(InterruptChainTest, ASharedTaskIsEnteredOnceForABurst) {
  const std::string shared = "task = 2us\ntask_of = a";
  Machine machine(Once("a", 10, "task = 1us\ntask_entry = 8us") +
                  Once("b", 12, shared) + Once("c", 50, shared));
  machine.Run();
  EXPECT_EQ(machine.deliveries,
            (Deliveries{{0, 19, 0}, {1, 21, 0}, {2, 60, 0}}));
}

TEST(InterruptChainTest, SimultaneousOnesGoByPriorityOrElseByPosition) {
  Machine full(Once("a", 10, "handler = 5us") +
               Once("b", 10, "handler = 2us\npriority = 200"));
  full.Run();
  EXPECT_EQ(full.deliveries, (Deliveries{{1, 12, 0}, {0, 17, 0}}));
  Machine light("gic.model = lightweight" + Once("a", 10, "handler = 5us") +
                Once("b", 10, "handler = 2us"));
  light.Run();
  EXPECT_EQ(light.deliveries, (Deliveries{{0, 15, 0}, {1, 17, 0}}));
}

TEST(InterruptChainTest, HandlersNestOnlyOnRequest) {
  const std::string lines = Once("a", 10, "handler = 20us") +
                            Once("b", 15, "handler = 2us\npriority = 200");
  Machine plain(lines);
  plain.Run();
  EXPECT_EQ(plain.deliveries, (Deliveries{{0, 30, 0}, {1, 32, 0}}));
  Machine nesting("gic.nesting = true" + lines);
  nesting.Run();
  EXPECT_EQ(nesting.deliveries, (Deliveries{{1, 17, 0}, {0, 32, 0}}));
}

TEST(InterruptChainTest, OneOfNPrefersAnIdleCore) {
  const std::string keys = "handler = 5us\ncore = [0, 1]";
  Machine machine(Once("a", 10, keys) + Once("b", 11, keys) +
                  Once("c", 12, keys));
  machine.Start(0, 10, Us(100));
  EXPECT_EQ(machine.Run(), AtUs(105));
  EXPECT_EQ(machine.deliveries,
            (Deliveries{{0, 15, 1}, {1, 16, 0}, {2, 20, 1}}));
}

TEST(InterruptChainTest, AnInterruptWaitsForTheOsToFinish) {
  Machine machine("os.costs.idle_exit = 30us" + Once("a", 10, "handler = 5us"));
  machine.Start(0, 10, Us(100));
  EXPECT_EQ(machine.Run(), AtUs(135));
  EXPECT_EQ(machine.deliveries, (Deliveries{{0, 35, 0}}));
}

TEST(InterruptChainTest, WakingAnotherCoreCostsAnInterruptThere) {
  for (const auto& [core, end] : {std::pair(0, 117), {1, 120}}) {
    Machine machine("gic.cross_core = 3us\nos.costs.wake_up = 2us" +
                    Once("a", 10, "handler = 5us"));
    machine.Park(machine.Start(core, 10, Us(100)));
    EXPECT_EQ(machine.Run(), AtUs(end));
  }
}

TEST(InterruptChainTest, CountsWhatIsLost) {
  const std::string burst =
      "[[interrupts]]\nname = a\nperiod = 1us\ncount = 9\n";
  Machine slow_handler(burst + "handler = 100us");
  slow_handler.Run();
  EXPECT_EQ(slow_handler.probe(0).count("handled"), 2);
  EXPECT_EQ(slow_handler.probe(0).count("lost_at_controller"), 7);
  Machine slow_task(burst + "task = 100us");
  slow_task.Run();
  EXPECT_EQ(slow_task.deliveries, (Deliveries{{0, 101, 0}, {0, 201, 0}}));
  EXPECT_EQ(slow_task.probe(0).count("lost"), 7);
}

}  // namespace
}  // namespace rtshim
