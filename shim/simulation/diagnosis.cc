#include "shim/simulation/diagnosis.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>

#include <algorithm>
#include <cstddef>
#include <cstring>
#include <map>
#include <vector>

#include "base/units.h"
#include "osmodel/sched/observer.h"
#include "shim/native/host/backtrace.h"
#include "shim/simulation/ending.h"
#include "shim/simulation/hardware.h"
#include "shim/simulation/process.h"
#include "shim/native/service_stack.h"
#include "shim/native/worker.h"

namespace rtshim {
namespace {

constexpr size_t kMostThreadsShown = 40;

std::string Now() { return FormatDuration(TheKernel().now().since_start()); }

std::string Title(const Task& task) {
  return absl::StrCat("thread ", task.id, " (", DisplayName(AsThread(task)),
                      ")");
}

std::string ObjectName(const char* kind, const WaitQueue* queue) {
  if (queue == nullptr) return kind;
  const std::string symbol = host::SymbolAt(queue->object);
  return symbol.empty() ? absl::StrFormat("%s %p", kind, queue->object)
                        : absl::StrCat(kind, " ", symbol);
}

std::string Awaited(const Thread& thread) {
  const WaitQueue* queue = thread.wait.queue;
  switch (thread.wait.kind) {
    case WaitKind::kSleep:
      return "the end of a sleep";
    case WaitKind::kMutex:
      return ObjectName("mutex", queue);
    case WaitKind::kReadWriteLock:
      return ObjectName("read-write lock", queue);
    case WaitKind::kCondition:
      return ObjectName("condition variable", queue);
    case WaitKind::kSemaphore:
      return ObjectName("semaphore", queue);
    case WaitKind::kBarrier:
      return ObjectName("barrier", queue);
    case WaitKind::kJoin:
      return absl::StrCat("the end of ", Title(*queue->owner));
    case WaitKind::kFutex:
      return ObjectName("futex", queue);
    case WaitKind::kSignal:
      return "a signal";
    case WaitKind::kInputOutput:
      break;
  }
  if (the_hardware != nullptr && queue != nullptr) {
    std::string device = the_hardware->DescribeWait(queue->object);
    if (!device.empty()) return device;
  }
  const HostWait* wait = TheProcess().outside.WaitOf(thread);
  if (wait == nullptr || wait->files.empty()) return "another process";
  return absl::StrCat(
      wait->files.size() > 1 ? "several files, among them " : "",
      "file descriptor ", wait->files.front().fd);
}

std::string Activity(const Thread& thread) {
  if (thread.state == TaskState::kRunning) {
    return absl::StrCat("runs on core ", thread.core);
  }
  if (thread.state != TaskState::kBlocked) return "waits for a core";
  std::string text = "waits for " + Awaited(thread);
  const WaitQueue* queue = thread.wait.queue;
  if (queue != nullptr && queue->owner != nullptr &&
      thread.wait.kind != WaitKind::kJoin) {
    const Task& owner = *queue->owner;
    absl::StrAppend(
        &text, ", held by ", Title(owner), &owner == &thread ? " itself" : "",
        owner.state == TaskState::kExited ? ", which has exited" : "");
  }
  return text;
}

void Describe(const Task& task) {
  const Thread& thread = AsThread(task);
  std::string text =
      absl::StrCat("  ", Title(task), " ", Activity(thread), "\n");
  if (task.work == nullptr) {
    for (const std::string& frame : host::Backtrace(thread.context)) {
      absl::StrAppend(&text, "      ", frame, "\n");
    }
  }
  Print(text);
}

// `first`, and then the other live threads.
void DescribeAll(std::vector<const Task*> first) {
  size_t left_out = 0;
  for (const Task* task : TheKernel().tasks()) {
    if (task->state == TaskState::kExited || task->work != nullptr) continue;
    if (first.size() >= kMostThreadsShown) {
      ++left_out;
    } else if (std::ranges::count(first, task) == 0) {
      first.push_back(task);
    }
  }
  for (const Task* task : first) Describe(*task);
  if (left_out > 0) Print(absl::StrCat("  and ", left_out, " more threads\n"));
}

[[noreturn]] void Deadlock(const char* how,
                           const std::vector<const Task*>& culprits) {
  RunOnServiceStack([&] {
    FlushProgramOutput();
    Print(absl::StrCat("rtshim: deadlock at ", Now(), ": ", how, "\n"));
    DescribeAll(culprits);
  });
  End({.cause = Ending::Cause::kDeadlock, .status = kDeadlockStatus});
}

class InversionWatch final : public Observer {
  void PriorityInverted(const Task& waiter, const Task& intruder) override {
    RunOnServiceStack([&] {
      const Task& owner = *waiter.wait.queue->owner;
      WarnOnce(absl::StrCat("unbounded priority inversion at ", Now(), ": ",
                            Title(waiter), " waits for a lock whose holder, ",
                            Title(owner), ", is kept from running by ",
                            Title(intruder),
                            "; give the lock PTHREAD_PRIO_INHERIT"));
      for (const Task* task : {&waiter, &owner, &intruder}) Describe(*task);
    });
  }
};

}  // namespace

std::string DisplayName(const Thread& thread) {
  if (thread.named) return thread.name;
  if (thread.id == 0) return "main";
  static auto& known = *new std::map<const void*, std::string>();
  const auto [entry, is_new] = known.try_emplace(thread.start_function);
  if (is_new) entry->second = host::SymbolAt(thread.start_function);
  return entry->second.empty() ? thread.name : entry->second;
}

void EndInDeadlock() {
  Deadlock("every thread waits, and nothing can wake one", {});
}

void EndIfWaitsFormCycle(Thread& self) {
  const Process& process = TheProcess();
  const std::vector<const Task*> cycle = process.kernel.WaitCycle(self);
  // Another thread may release a plain mutex that its owner waits for, and a
  // program may watch for its own deadlock with an alarm.
  if (cycle.size() < 2 ||
      (process.has_caught_alarm != nullptr && process.has_caught_alarm())) {
    return;
  }
  Deadlock("threads wait for each other in a cycle", cycle);
}

void ExplainWaitForSignal() {
  RunOnServiceStack([] {
    Print(absl::StrCat(
        "rtshim: at ", Now(),
        " only a signal or another process can wake a thread; press "
        "Ctrl-C, or end such a run with --until\n"));
    DescribeAll({});
  });
}

void ExplainFault(const siginfo_t& info, bool stack_overflow, bool in_program) {
  const Thread& self = *Worker::Current().thread;
  if (stack_overflow) {
    Print(absl::StrCat("rtshim: stack overflow at ", Now(), " in ", Title(self),
                       "; give it more with ",
                       self.id == 0 ? "ulimit -s" : "pthread_attr_setstacksize",
                       "\n"));
  } else {
    Print(absl::StrFormat(
        "rtshim: SIG%s at %s in %s, at address %p%s\n",
        sigabbrev_np(info.si_signo), Now(), Title(self), info.si_addr,
        in_program ? "" : ", inside a call that rtshim replaces"));
  }
  Describe(self);
}

void ExplainThreads() {
  RunOnServiceStack([] {
    Print(absl::StrCat("rtshim: threads at ", Now(), "\n"));
    DescribeAll({});
  });
}

void WatchForInversions() {
  static auto& watch = *new InversionWatch();
  TheKernel().AddObserver(watch);
}

}  // namespace rtshim
