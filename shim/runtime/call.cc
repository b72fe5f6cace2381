#include "shim/runtime/call.h"

#include <utility>

#include "shim/host/host.h"
#include "shim/memory/memory_system.h"
#include "shim/runtime/delivery.h"
#include "shim/runtime/diagnosis.h"
#include "shim/runtime/idle.h"

namespace rtshim {
namespace {

constexpr int kFreePolls = 100;
constexpr Duration kPollCost = Duration::Micros(1);

}  // namespace

void Await(Thread& self) {
  Process& process = TheProcess();
  Task* next = nullptr;
  for (;;) {
    if (Outside::wants_attention()) process.outside.Attend();
    next = process.kernel.Advance();
    if (next != nullptr) break;
    Idle();
  }
  if (next == &self) return;
  Thread& other = AsThread(*next);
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
  Worker& worker = Worker::Current();
  worker.set_in_program(false);
  Thread& self = *worker.thread;
  Compute(self, TheProcess().meter.Stop(worker, extra));
  return self;
}

Thread& Enter(Duration extra) {
  ++TheProcess().epoch;
  ++Worker::Current().thread->entries;
  Thread& self = EnterUnchanged(extra);
  ++TheProcess().epoch;  // For what the call itself is about to write.
  return self;
}

void StartStretch(Thread& self, const void* destination) {
  Process& process = TheProcess();
  Worker& worker = Worker::Current();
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
