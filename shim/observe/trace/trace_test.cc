// The expected figures are worked out by hand from each schedule.

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <deque>
#include <string>
#include <utility>

#include "hal/engine/test_bench.h"
#include "osmodel/testing/periodic.h"
#include "shim/observe/trace/chrome_trace.h"

namespace rtshim::trace {
namespace {

using ::testing::HasSubstr;

constexpr WaitKey kLock(1, 0x1000);

class Machine {
 public:
  explicit Machine(const std::string& toml) : target_(TargetOf(toml)) {}

  // Times are in microseconds. With `locked`, all the work holds the one lock.
  Task& Periodic(const char* name, int priority, int first, int period,
                 int work, bool locked = false) {
    Script& task = tasks_.emplace_back();
    task.name = name;
    task.parameters.policy = Policy::kFifo;
    task.parameters.priority = priority;
    task.parameters.period = Us(period);
    task.affinity = CoreSet::FirstN(target_.cpu.cores);
    task.next = AtUs(first);
    task.length = Us(work);
    task.locks = locked;
    kernel.Start(task);
    return task;
  }

  void RunUntil(int micros) {
    kernel.set_limit(AtUs(micros));
    while (kernel.now() < kernel.limit()) {
      if (Task* task = kernel.Advance()) {
        Step(static_cast<Script&>(*task));
      } else if (kernel.now() < kernel.limit()) {
        kernel.Idle();
      }
    }
    kernel.SettleAll();
    for (Script& task : tasks_) {
      if (task.has_job)
        EndJob(kernel, task, task.next - task.parameters.period,
               /*finished=*/false);
    }
    tracker.Close();
  }

  std::string Worst(const Task& task) {
    return names.Describe(*worst_jobs.Of(task));
  }

 private:
  struct Script : Task {
    Time next;
    Duration length;
    bool locks = false;
    bool released = false;
    bool has_job = false;
  };

  void Step(Script& task) {
    if (!task.released) {
      if (holder_ == &task) Unlock(task);
      task.released = true;
      AwaitRelease(kernel, task, task.next, std::exchange(task.has_job, true));
      task.next += task.parameters.period;
    } else if (task.locks && holder_ != nullptr) {
      kernel.Block(task, {WaitKind::kMutex, &kernel.wait_table().At(kLock)});
    } else {
      if (task.locks) tracker.LockTaken(*(holder_ = &task), kLock);
      task.released = false;
      kernel.Charge(task, task.length);
    }
  }

  void Unlock(Task& task) {
    tracker.LockReleased(task, kLock);
    holder_ = nullptr;
    kernel.WakeSome(kernel.wait_table().At(kLock), 1, task.core);
  }

  const Target target_;
  std::deque<Script> tasks_;
  Task* holder_ = nullptr;

 public:
  Dispatcher kernel{target_};
  SpanTracker tracker{kernel};
  WorstJobs worst_jobs{tracker};
  Names names{kernel,
              {[](const Task& task) { return task.name; },
               [](WaitKey) { return std::string("bus"); }}};
};

constexpr char kOneCore[] = "[cpu]\ncores = 1\n";

TEST(WorstJobs, BlameThoseWhoPreempt) {
  Machine machine(kOneCore);
  machine.Periodic("a", 3, 10, 40, 10);
  machine.Periodic("b", 2, 10, 100, 25);
  const Task& c = machine.Periodic("c", 1, 10, 400, 30);
  machine.RunUntil(2000);
  EXPECT_EQ(machine.Worst(c),
            "30 us running, 25 us preempted by b, 20 us preempted by a");
}

TEST(WorstJobs, ShareTheBlameAmongCores) {
  Machine machine("[cpu]\ncores = 2\n");
  machine.Periodic("a", 3, 10, 100, 40);
  machine.Periodic("b", 2, 10, 100, 20);
  const Task& c = machine.Periodic("c", 1, 10, 100, 50);
  machine.RunUntil(500);
  EXPECT_EQ(machine.Worst(c),
            "50 us running, 10 us preempted by a, 10 us preempted by b");
}

TEST(WorstJobs, NameTheLockAndItsHolder) {
  Machine machine(kOneCore);
  const Task& high = machine.Periodic("high", 2, 20, 100, 5, /*locked=*/true);
  machine.Periodic("low", 1, 10, 1000, 50, /*locked=*/true);
  machine.RunUntil(900);
  EXPECT_EQ(machine.Worst(high),
            "40 us blocked on mutex bus held by low, 5 us running");
}

TEST(WorstJobs, TellInterruptsAndCachesFromWork) {
  Machine machine(std::string(kOneCore) +
                  "[os]\ntick_period = 100us\n"
                  "[os.costs]\ntick = 2us\ntimer_interrupt = 1us\n");
  const Task& task = machine.Periodic("a", 1, 50, 1000, 200);
  Timeline timeline(machine.kernel.events());
  Alarm misses(timeline, [&] {
    machine.kernel.tasks()[0]->statistics.memory_stall += Us(30);
  });
  misses.Set(AtUs(60));
  machine.RunUntil(900);
  EXPECT_EQ(machine.Worst(task),
            "170 us running, 30 us cache misses, 5 us interrupts and switches");
}

TEST(WorstJobs, CountTheBacklogOfAnOverrun) {
  Machine machine(kOneCore);
  const Task& task = machine.Periodic("a", 1, 10, 100, 120);
  machine.RunUntil(375);
  EXPECT_EQ(machine.Worst(task),
            "120 us running, 40 us behind its earlier jobs");
}

TEST(WorstJobs, IncludeAJobThatNeverEnds) {
  Machine machine(kOneCore);
  machine.Periodic("hog", 2, 10, 10'000, 5000);
  const Task& starved = machine.Periodic("starved", 1, 20, 100, 10);
  machine.RunUntil(1000);
  EXPECT_EQ(machine.Worst(starved), "980 us preempted by hog");
  EXPECT_FALSE(machine.worst_jobs.Of(starved)->job.finished);
}

TEST(WorstJobs, OutliveTheRingAndAdmitWhatItLost) {
  Machine machine(kOneCore);
  const Task& fast = machine.Periodic("fast", 3, 10, 2, 1);
  machine.Periodic("once", 4, 10, 10'000'000, 1);
  const Task& slow = machine.Periodic("slow", 1, 10, 1'000'000, 40'000);
  machine.RunUntil(90'000);
  EXPECT_EQ(machine.Worst(fast), "1 us running, 1 us preempted by once");
  EXPECT_THAT(machine.Worst(slow), HasSubstr("too far back to tell"));
  Duration sum;
  for (const Share& share : machine.worst_jobs.Of(slow)->shares) {
    sum += share.time;
  }
  EXPECT_EQ(sum, slow.jobs.response_times().largest());
}

TEST(ChromeTrace, HasSlicesArrowsHoldsAndMisses) {
  Machine machine(kOneCore);
  std::string text;
  ChromeTrace trace(machine.tracker, machine.names, [&](std::string& piece) {
    text += std::exchange(piece, "");
  });
  machine.Periodic("high", 2, 20, 30, 5, /*locked=*/true);
  machine.Periodic("low", 1, 10, 1000, 50, /*locked=*/true);
  machine.RunUntil(100);
  trace.Finish();
  for (const char* event : {
           R"("name":"high","pid":1,"tid":100000,"ts":60.000,"dur":10.000)",
           R"(held by low","pid":2,"tid":200000,"ts":20.000,"dur":40.000)",
           R"("wakes high","pid":2,"tid":200001,"ts":60.000)",
           R"("wakes high","pid":3,"tid":300000,"ts":20.000)",
           R"("deadline miss","pid":2,"tid":200000,"ts":50.000)",
           R"({"ph":"b","name":"bus","pid":5,"tid":500000,"ts":10.000)",
           R"({"ph":"e","name":"bus","pid":5,"tid":500000,"ts":60.000)",
       }) {
    EXPECT_THAT(text, HasSubstr(event));
  }
}

TEST(JsonText, KeepsAnyNameText) {
  EXPECT_EQ(JsonText("</script>\"\\\n"),
            R"("\u003c/script>\u0022\u005c\u000a")");
  EXPECT_EQ(JsonText("größe\xC3"), R"("größe\ufffd")");
}

}  // namespace
}  // namespace rtshim::trace
