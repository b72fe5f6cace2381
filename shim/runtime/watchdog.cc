#include "shim/runtime/watchdog.h"

#include <ucontext.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <ctime>
#include <utility>

#include "shim/host/host.h"
#include "shim/runtime/call.h"
#include "shim/runtime/ending.h"
#include "shim/runtime/host_signals.h"
#include "shim/runtime/process.h"

namespace rtshim {
namespace {

constexpr int64_t kChargingPeriodNs = 500'000;
constexpr int64_t kGuardingPeriodNs = 4'000'000;
constexpr int64_t kStuckNs = 1'000'000'000;

// The general registers, up to the stack pointer.
using Registers = std::array<greg_t, REG_RSP + 1>;

struct Watch {
  int timer = 0;
  // The stretch that the last tick saw.
  const Thread* thread = nullptr;
  uint64_t entries = 0;
  int64_t budget = 0;
  int64_t since_cpu_ns = 0;
  int64_t latest_cpu_ns = 0;
  Registers registers{};
  // A thread that was found stuck, and its count of entries after that.
  std::pair<const Thread*, uint64_t> stuck;
};
constinit Watch watch;

void SetPeriod(int64_t nanos) {
  const itimerspec setting{{0, nanos}, {0, nanos}};
  host::Call(SYS_timer_settime, watch.timer, 0, &setting, nullptr);
}

// The host time to charge the worker's thread for being stuck, or zero.
int64_t TimeStuck(const Worker& worker, const mcontext_t& machine) {
  Registers registers;
  std::copy_n(machine.gregs, registers.size(), registers.begin());
  const Thread& self = *worker.thread;
  const int64_t cpu_ns = host::CpuNanos();
  if (watch.thread != &self || watch.entries != self.entries ||
      watch.budget != worker.shared.budget) {
    watch.thread = &self;
    watch.entries = self.entries;
    watch.budget = worker.shared.budget;
    watch.since_cpu_ns = watch.latest_cpu_ns = cpu_ns;
    watch.registers = registers;
    return 0;
  }
  // Two ticks may come with next to no progress between them on a busy host.
  if (cpu_ns - watch.latest_cpu_ns < kGuardingPeriodNs / 2) return 0;
  watch.latest_cpu_ns = cpu_ns;
  Kernel& kernel = TheKernel();
  const bool repeats = std::exchange(watch.registers, registers) == registers;
  const bool holds_up_others = !kernel.AloneUntil(self).is_never();
  const bool overdue = watch.stuck == std::pair(&self, self.entries) ||
                       cpu_ns - watch.since_cpu_ns > kStuckNs;
  return holds_up_others && (repeats || overdue) ? kGuardingPeriodNs : 0;
}

void OnTick(int number, siginfo_t* info, void* context) {
  if (info->si_code != SI_TIMER) {
    KeepHostSignal(number, info, context);
    return;
  }
  Process& process = TheProcess();
  Worker& worker = Worker::Current();
  const bool signalled = HasHostSignals();
  if (process.outside.has_external_waits()) Outside::RequestAttention();
  const mcontext_t& machine = static_cast<ucontext_t*>(context)->uc_mcontext;
  const auto* where = host::FromRegister<const void*>(machine.gregs[REG_RIP]);
  if (!worker.in_program() || host::InRuntimeCode(where)) return;
  worker.set_in_program(false);

  bool preempt = !process.meter.IsAnnotated(where);
  Duration extra;
  if (preempt && !process.meter.charges_host_time() && !signalled) {
    const int64_t stuck_ns = TimeStuck(worker, machine);
    preempt = stuck_ns > 0;
    if (preempt) {
      WarnOnce(
          "code without annotation held up the other threads, and was charged "
          "host time; rebuild it with rtshim-cc for repeatable runs");
      extra = process.meter.ChargeHostTime(stuck_ns);
      watch.stuck = {worker.thread, worker.thread->entries + 1};
    }
  }
  if (preempt) {
    Leave(Enter(extra));
  } else {
    worker.set_in_program(true);
  }
}

}  // namespace

void StartWatchdog() {
  host::SetSignalAction(kWatchdogSignal, OnTick, SA_NODEFER | SA_RESTART, 0);
  sigevent event{};
  event.sigev_notify = SIGEV_SIGNAL;
  event.sigev_signo = kWatchdogSignal;
  if (host::Call(SYS_timer_create, CLOCK_MONOTONIC, &event, &watch.timer) < 0) {
    Fail(
        "cannot create a host timer; raise the limit on pending signals "
        "(ulimit -i)");
  }
  ResumeWatchdog();
}

void PauseWatchdog() { SetPeriod(0); }

void ResumeWatchdog() {
  SetPeriod(TheProcess().meter.charges_host_time() ? kChargingPeriodNs
                                                   : kGuardingPeriodNs);
}

}  // namespace rtshim
