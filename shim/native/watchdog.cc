#include "shim/native/watchdog.h"

#include <dlfcn.h>
#include <ucontext.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <ctime>
#include <utility>

#include "shim/native/host/host.h"
#include "shim/native/call.h"
#include "shim/simulation/ending.h"
#include "shim/native/host_signals.h"
#include "shim/simulation/process.h"
#include "shim/simulation/waiting.h"

// LLVM's OpenMP spins in here, whatever its wait policy.
extern "C" [[gnu::weak]] void __kmpc_omp_taskwait();

namespace rtshim {
namespace {

constexpr int64_t kChargingPeriodNs = 500'000;
constexpr int64_t kGuardingPeriodNs = 4'000'000;
constexpr int64_t kOpenMpPeriodNs = 250'000;
constexpr int64_t kStuckNs = 1'000'000'000;

// The general registers, up to the stack pointer.
using Registers = std::array<greg_t, REG_RSP + 1>;

struct Watch {
  int timer = 0;
  int64_t period_ns = 0;
  dl_find_object open_mp{};  // Its library, if the program has one.
  void (*visit)() = nullptr;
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

enum class Verdict : uint8_t { kWorking, kWaitsInOpenMp, kStuck };

Verdict Examine(const Worker& worker, const mcontext_t& machine) {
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
    return Verdict::kWorking;
  }
  // Two ticks may come with next to no progress between them on a busy host.
  if (cpu_ns - watch.latest_cpu_ns < watch.period_ns / 2)
    return Verdict::kWorking;
  watch.latest_cpu_ns = cpu_ns;
  Kernel& kernel = TheKernel();
  const bool repeats = std::exchange(watch.registers, registers) == registers;
  const bool holds_up_others = !kernel.AloneUntil(self).is_never();
  const bool overdue = watch.stuck == std::pair(&self, self.entries) ||
                       cpu_ns - watch.since_cpu_ns > kStuckNs;
  if (!holds_up_others) return Verdict::kWorking;
  const auto* where = host::FromRegister<const void*>(machine.gregs[REG_RIP]);
  if (where >= watch.open_mp.dlfo_map_start &&
      where < watch.open_mp.dlfo_map_end) {
    return Verdict::kWaitsInOpenMp;
  }
  return repeats || overdue ? Verdict::kStuck : Verdict::kWorking;
}

// Keeps the core busy until another thread has done something.
void SpinUntilChange() {
  constexpr Duration kRound = Duration::Micros(1);
  Process& process = TheProcess();
  MarkUnrepeatable("OpenMP waited for a task by spinning");
  Thread& self = EnterUnchanged(Duration());
  self.spin.settled_in_epoch = process.epoch;
  const Duration length = kRound * (RoundsWithoutChange(self, kRound) + 1);
  process.meter.sources().modelled += length;
  Compute(self, length);
  Leave(self);
}

void OnTick(int number, siginfo_t* info, void* context) {
  if (info->si_code != SI_TIMER) {
    KeepHostSignal(number, info, context);
    return;
  }
  if (watch.visit != nullptr) watch.visit();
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
    const Verdict verdict = Examine(worker, machine);
    if (verdict == Verdict::kWaitsInOpenMp) {
      SpinUntilChange();
      return;
    }
    preempt = verdict == Verdict::kStuck;
    if (preempt) {
      WarnOnce(
          "code without annotation held up the other threads, and was charged "
          "host time; rebuild it with rtshim-cc for repeatable runs");
      extra = process.meter.ChargeHostTime(watch.period_ns);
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
  watch.period_ns = kGuardingPeriodNs;
  if (TheProcess().meter.charges_host_time()) {
    watch.period_ns = kChargingPeriodNs;
  } else if (_dl_find_object(reinterpret_cast<void*>(__kmpc_omp_taskwait),
                             &watch.open_mp) == 0) {
    watch.period_ns = kOpenMpPeriodNs;
  }
  ResumeWatchdog();
}

void CallOnEveryTick(void (*visit)()) { watch.visit = visit; }

void PauseWatchdog() { SetPeriod(0); }

void ResumeWatchdog() { SetPeriod(watch.period_ns); }

}  // namespace rtshim
