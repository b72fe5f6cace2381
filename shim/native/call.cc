#include "shim/native/call.h"

#include <utility>

#include "shim/native/host/host.h"
#include "shim/simulation/memory/memory_system.h"
#include "shim/simulation/delivery.h"
#include "shim/simulation/diagnosis.h"
#include "shim/native/parallel/parallel_executor.h"
#include "shim/simulation/idle.h"

namespace rtshim {
namespace {

constexpr int kFreePolls = 100;
constexpr Duration kPollCost = Duration::Micros(1);

// Beyond this, the threads' state no longer stays in the host's caches.
constexpr int kManyThreads = 200;

void Prefetch(const void* begin, size_t size) {
  for (size_t offset = 0; offset < size; offset += 64) {
    __builtin_prefetch(static_cast<const char*>(begin) + offset);
  }
}

// Threads tend to follow each other in the same order again.
void PrefetchSuccessors(Thread& self, Thread& other) {
  constexpr size_t kFramesInRuntime = 768;
  self.successor = &other;
  const Thread* next = other.successor;
  if (next == nullptr) return;
  Prefetch(&next->context.saved(), kFramesInRuntime);
  Prefetch(next->policy.get(), 128);
  Prefetch(next->wait.queue, sizeof(WaitQueue));
  if (next->successor != nullptr) Prefetch(next->successor, sizeof(Thread));
}

}  // namespace

void LandFromHelper() { TheProcess().flights->Land(); }

void Await(Thread& self) {
  Process& process = TheProcess();
  Task* next = nullptr;
  for (;;) {
    if (process.flights != nullptr) [[unlikely]] {
      next = process.flights->Next();
      if (next != nullptr) break;
    }
    if (Outside::wants_attention()) process.outside.Attend();
    next = process.kernel.Advance();
    if (next != nullptr) break;
    const Time before = process.kernel.now();
    Idle();
    process.idle_time += process.kernel.now() - before;
  }
  if (next == &self) return;
  Thread& other = AsThread(*next);
  if (process.kernel.live_tasks() > kManyThreads &&
      process.flights == nullptr) {
    PrefetchSuccessors(self, other);
  }
  Worker::Current().thread = &other;
  self.context.SwitchTo(other.context);
}

void Compute(Thread& self, Duration delay) {
  for (;;) {
    self.owes_user_code = true;
    TheKernel().Charge(self, delay);
    Await(self);
    self.owes_user_code = false;
    if (!self.interrupted) return;
    // The thread has run further than this instant, but only a racy handler
    // could tell. The rest of the delay comes after the handler.
    delay = std::exchange(self.owed, Duration());
    MemorySystem* const memory = TheProcess().meter.memory();
    const uint64_t interruption =
        memory != nullptr ? memory->Interrupt(self) : 0;
    DeliverSignals(self);
    if (memory != nullptr) memory->Resume(self, interruption);
  }
}

Thread& EnterUnchanged(Duration extra) {
  Land();
  Worker& worker = Worker::Current();
  worker.set_in_program(false);
  Thread& self = *worker.thread;
  if (Flights* flights = TheProcess().flights) [[unlikely]]
    flights->EndStretch(worker);
  Compute(self, TheProcess().meter.Stop(worker, extra) -
                    std::exchange(self.prepaid, Duration()));
  return self;
}

Thread& Enter(Duration extra) {
  Land();
  ++TheProcess().epoch;
  ++Worker::Current().thread->entries;
  Thread& self = EnterUnchanged(extra);
  ++TheProcess().epoch;  // For what the call itself is about to write.
  return self;
}

void StartStretch(Thread& self, const void* destination) {
  Process& process = TheProcess();
  Worker& worker = Worker::Current();
  worker.gated = false;
  if (worker.fs_base == self.fs_base) {
    worker.shared.tls_stale = 0;
  } else if (worker.fs_base != 0 && process.meter.IsAnnotated(destination)) {
    worker.shared.tls_stale = 1;
    worker.stale_reaches = 0;
  } else {
    worker.RefreshTls();
  }
  process.meter.Start(worker);
  worker.set_in_program(true);
  if (process.flights != nullptr) [[unlikely]]
    process.flights->BeginStretch(destination);
}

bool IsStillSpinning(const Worker& worker) {
  const Thread& self = *worker.thread;
  return self.spin.entry_mark == self.entries &&
         Meter::SubcyclesSoFar(worker) - self.spin.subcycle_mark <=
             self.spin.round_subcycles;
}

void TakeTurn(const void* destination) {
  Land();
  const Worker& worker = Worker::Current();
  if (!worker.in_program()) return;
  if (!IsStillSpinning(worker)) ++TheProcess().epoch;
  Meter::KeepBudget(worker);
  Leave(EnterUnchanged(Duration()), destination);
}

void Leave(Thread& self, const void* destination) {
  for (;;) {
    TheKernel().Dispatch();
    if (self.state != TaskState::kRunning) Await(self);
    if (!self.interrupted) break;
    DeliverSignals(self);
  }
  StartStretch(self, destination);
}

WakeReason Suspend(Thread& self, const Wait& wait) {
  if (self.interrupted) return WakeReason::kInterrupted;
  TheKernel().Block(self, wait);
  if (wait.queue != nullptr && wait.queue->owner != nullptr) {
    EndIfWaitsFormCycle(self);
  }
  self.idle_polls = 0;
  Await(self);
  return self.wake_reason;
}

void NotePoll(Thread& self) {
  const Time now = TheKernel().now();
  if (self.last_poll != now) self.idle_polls = 0;
  if (self.idle_polls < kFreePolls) {
    ++self.idle_polls;
  } else {
    Charge(self, kPollCost);
  }
  self.last_poll = TheKernel().PaidAt(self);
}

void SetErrno(const Thread& self, int error) {
  *host::FromRegister<int*>(host::ToRegister(self.fs_base) +
                            TheProcess().errno_offset) = error;
}

}  // namespace rtshim
