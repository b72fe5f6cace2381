#include "shim/linux/dispatch.h"

#include <ucontext.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <limits>
#include <string>

#include "shim/simulation/delivery.h"
#include "shim/simulation/ending.h"
#include "shim/native/parallel/parallel_executor.h"
#include "shim/simulation/hardware.h"
#include "shim/native/parallel/helper_threads.h"
#include "shim/native/host_signals.h"

namespace rtshim {
namespace {

constexpr int kTrappedByUserDispatch = 2;  // A value of si_code.

struct Entry {
  int64_t (*handler)(Thread&) = PassToHost;
  bool ordered = true;
};

int64_t Refuse(const char* name) {
  WarnOnce(std::string(name) +
           " would wait in host time, so it fails with ENOSYS; let the "
           "program use its fallback");
  return -ENOSYS;
}

constexpr std::array<Entry, 512> kTable = [] {
  std::array<Entry, 512> table{};
#define FAMILY(title)
#define FUNCTION(name)
#define SYSCALL(name) table[SYS_##name] = {sys::name, true};
#define UNORDERED(name) table[SYS_##name] = {sys::name, false};
#define REFUSED(name) \
  table[SYS_##name] = {[](Thread&) { return Refuse(#name); }, true};
#include "shim/replaced_calls.def"
  return table;
}();

int64_t Handle(const Entry& entry, Thread& self) {
  if (the_hardware != nullptr) {
    if (const auto result = the_hardware->Intercept(self)) return *result;
  }
  return entry.handler(self);
}

// The caches must first see what was recorded at the old addresses.
bool ChangesModelledMemory(int64_t number) {
  return TheProcess().meter.memory() != nullptr &&
         (number == SYS_mmap || number == SYS_munmap || number == SYS_mremap ||
          number == SYS_shmat || number == SYS_shmdt);
}

void OnTrap(int number, siginfo_t* info, void* context) {
  if (info->si_code != kTrappedByUserDispatch) {
    KeepHostSignal(number, info, context);
    return;
  }
  auto* trap = static_cast<ucontext_t*>(context);
  LandInHandler(*trap);
  Worker::Current().host_start_ns += TheProcess().meter.trap_ns();
  greg_t* r = trap->uc_mcontext.gregs;
  r[REG_RAX] = PerformSystemCall(
      {r[REG_RAX],
       {r[REG_RDI], r[REG_RSI], r[REG_RDX], r[REG_R10], r[REG_R8], r[REG_R9]},
       trap},
      nullptr);
}

void MeasureTrap() {
  Worker& worker = Worker::Current();
  int64_t least = std::numeric_limits<int64_t>::max();
  for (int round = 0; round < 8; ++round) {
    const int64_t start = host::MonotonicNanos();
    int64_t number = SYS_gettid;
    worker.set_in_program(true);
    asm volatile("syscall" : "+a"(number) : : "rcx", "r11", "memory");
    worker.set_in_program(false);
    least = std::min(least, host::MonotonicNanos() - start);
  }
  TheProcess().meter.set_trap_ns(least);
}

}  // namespace

void TrapSystemCalls() {
  host::SetSignalAction(SIGSYS, OnTrap, SA_NODEFER | SA_RESTART, 0);
  if (!host::TrapSystemCallsWhile(&Worker::Current().selector)) {
    Fail(
        "this host cannot trap system calls; rtshim needs Linux 5.11 or "
        "later, and does not run under an emulator or Valgrind");
  }
  const Meter& meter = TheProcess().meter;
  if (meter.charges_host_time() && meter.trap_ns() == 0) MeasureTrap();
}

int64_t PerformSystemCall(const SystemCall& call, const void* destination) {
  Land();
  const Entry entry = static_cast<uint64_t>(call.number) < kTable.size()
                          ? kTable[call.number]
                          : Entry();
  if (!entry.ordered && !ChangesModelledMemory(call.number)) {
    Worker& worker = Worker::Current();
    worker.set_in_program(false);
    worker.thread->call = call;
    const int64_t result = Handle(entry, *worker.thread);
    worker.set_in_program(true);
    return result;
  }
  Thread& self = Enter();
  if (TheProcess().flights != nullptr &&
      (call.trap != nullptr || call.number == SYS_exit_group)) {
    TheProcess().flights->Drain();
  }
  int64_t result = 0;
  do {
    self.call = call;
    result = Handle(entry, self);
    if ((result == kRestart || result == -EINTR) &&
        DeliverSignals(self, call.trap) == Delivered::kHandler) {
      result = -EINTR;
    }
  } while (result == kRestart);
  Leave(self, destination);
  return result;
}

int64_t CallHost(const Thread& self) {
  const auto& [a, b, c, d, e, f] = self.call.arguments;
  return rtshim_host_call(self.call.number, a, b, c, d, e, f);
}

int64_t PassToHost(Thread& self) { return AfterHostCall(self, CallHost(self)); }

int64_t AfterHostCall(Thread& self, int64_t result) {
  Charge(self, Costs().system_call);
  if (result == -EAGAIN) NotePoll(self);
  ForwardHostSignals();
  TheProcess().outside.Recheck(self.core);
  return result;
}

}  // namespace rtshim
