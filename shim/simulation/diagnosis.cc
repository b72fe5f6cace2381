
#include "shim/simulation/diagnosis.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_format.h>

#include <algorithm>
#include <cstddef>
#include <cstring>

#include "base/units.h"

namespace rtshim {
namespace {

constexpr size_t kMostThreadsShown = 40;

}  // namespace

std::string Diagnosis::Now() {
  return FormatDuration(simulation_.kernel().now().since_start());
}

std::string Diagnosis::Title(const Task& task) {
  return absl::StrCat("thread ", task.id, " (", simulation_.DisplayName(task),
                      ")");
}

std::string Diagnosis::ObjectName(const char* kind, const WaitQueue* queue) {
  if (queue == nullptr) return kind;
  const Address address = queue->key.offset();
  const std::string symbol = simulation_.executor().SymbolAt(address);
  return symbol.empty() ? absl::StrFormat("%s %#x", kind, address)
                        : absl::StrCat(kind, " ", symbol);
}

std::string Diagnosis::Awaited(const Task& thread) {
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
  if (Platform* platform = simulation_.platform();
      platform != nullptr && queue != nullptr) {
    std::string device = platform->DescribeWait(queue->key);
    if (!device.empty()) return device;
  }
  const HostWait* wait = simulation_.host_waits().WaitOf(thread);
  if (wait == nullptr || wait->files.empty()) return "another process";
  return absl::StrCat(
      wait->files.size() > 1 ? "several files, among them " : "",
      "file descriptor ", wait->files.front().fd);
}

std::string Diagnosis::Activity(const Task& thread) {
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

void Diagnosis::Describe(const Task& task) {
  std::string text = absl::StrCat("  ", Title(task), " ", Activity(task), "\n");
  if (task.work == nullptr) {
    for (const std::string& frame :
         simulation_.executor().Backtrace(AsThread(task))) {
      absl::StrAppend(&text, "      ", frame, "\n");
    }
  }
  Print(text);
}

// `first`, and then the other live threads.
void Diagnosis::DescribeAll(std::vector<const Task*> first) {
  size_t left_out = 0;
  for (const Task* task : simulation_.kernel().tasks()) {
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

void Diagnosis::Deadlock(const char* how,
                         const std::vector<const Task*>& culprits) {
  simulation_.executor().RunAside([&] {
    simulation_.executor().FlushProgramOutput();
    Print(absl::StrCat("rtshim: deadlock at ", Now(), ": ", how, "\n"));
    DescribeAll(culprits);
  });
  simulation_.End(
      {.cause = Ending::Cause::kDeadlock, .status = kDeadlockStatus});
}

void Diagnosis::EndInDeadlock() {
  Deadlock("every thread waits, and nothing can wake one", {});
}

void Diagnosis::EndInCycle(const std::vector<const Task*>& cycle) {
  Deadlock("threads wait for each other in a cycle", cycle);
}

void Diagnosis::EndByFault(const Fault& fault) {
  simulation_.executor().RunAside([&] {
    const Thread& self = simulation_.executor().current();
    if (fault.is_stack_overflow) {
      Print(absl::StrCat(
          "rtshim: stack overflow at ", Now(), " in ", Title(self),
          "; give it more with ",
          self.id == 0 ? "ulimit -s" : "pthread_attr_setstacksize", "\n"));
    } else {
      Print(absl::StrFormat(
          "rtshim: SIG%s at %s in %s, at address %p%s\n",
          sigabbrev_np(fault.signal), Now(), Title(self),
          reinterpret_cast<const void*>(fault.address),
          fault.in_program ? "" : ", inside a call that rtshim replaces"));
    }
    Describe(self);
  });
  simulation_.Terminate(fault.signal);
}

void Diagnosis::ExplainWaitForSignal() {
  simulation_.executor().RunAside([&] {
    Print(absl::StrCat(
        "rtshim: at ", Now(),
        " only a signal or another process can wake a thread; press "
        "Ctrl-C, or end such a run with --until\n"));
    DescribeAll({});
  });
}

void Diagnosis::PriorityInverted(const Task& waiter, const Task& intruder) {
  simulation_.executor().RunAside([&] {
    const Task& owner = *waiter.wait.queue->owner;
    simulation_.Warn(
        absl::StrCat("unbounded priority inversion at ", Now(), ": ",
                     Title(waiter), " waits for a lock whose holder, ",
                     Title(owner), ", is kept from running by ",
                     Title(intruder), "; give the lock PTHREAD_PRIO_INHERIT"));
    for (const Task* task : {&waiter, &owner, &intruder}) Describe(*task);
  });
}

}  // namespace rtshim
