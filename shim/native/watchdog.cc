#include "shim/native/watchdog.h"

#include <dlfcn.h>

#include <algorithm>
#include <array>
#include <utility>

#include "base/host/call.h"
#include "shim/native/host/host.h"
#include "shim/native/native_executor.h"

// LLVM's OpenMP spins in here, whatever its wait policy.
extern "C" [[gnu::weak]] void __kmpc_omp_taskwait();

namespace rtshim {
namespace {

constexpr int64_t kChargingPeriodNs = 500'000;
constexpr int64_t kGuardingPeriodNs = 4'000'000;
constexpr int64_t kOpenMpPeriodNs = 250'000;
constexpr int64_t kStuckNs = 1'000'000'000;

// Compares what the timer sees from one expiry to the next.
class Watch {
 public:
  enum class Verdict : uint8_t { kWorking, kWaitsInOpenMp, kStuck };

  bool FindOpenMp() {
    return _dl_find_object(reinterpret_cast<void*>(__kmpc_omp_taskwait),
                           &open_mp_) == 0;
  }
  Verdict Examine(const Worker& worker, const mcontext_t& machine);

 private:
  // The general registers, up to the stack pointer.
  using Registers = std::array<greg_t, REG_RSP + 1>;
  // A thread, with its count of calls.
  using Progress = std::pair<const Thread*, uint64_t>;

  dl_find_object open_mp_{};  // Its library, if the program has one.
  // The stretch that the last expiry saw.
  Progress progress_;
  int64_t budget_ = 0;
  int64_t since_cpu_ns_ = 0;
  int64_t latest_cpu_ns_ = 0;
  Registers registers_{};
  // Of a thread that was found stuck, once it has been preempted for that.
  Progress stuck_;
};

Watch::Verdict Watch::Examine(const Worker& worker, const mcontext_t& machine) {
  Registers registers;
  std::copy_n(machine.gregs, registers.size(), registers.begin());
  const Thread& self = worker.thread->thread();
  const Progress progress(&self, self.calls);
  const int64_t cpu_ns = host::CpuNanos();
  if (progress_ != progress || budget_ != worker.shared.budget) {
    progress_ = progress;
    budget_ = worker.shared.budget;
    since_cpu_ns_ = latest_cpu_ns_ = cpu_ns;
    registers_ = registers;
    return Verdict::kWorking;
  }
  // On a busy host, two expiries may come with next to no progress between
  // them.
  if (cpu_ns - latest_cpu_ns_ < worker.executor->timer().period_ns() / 2) {
    return Verdict::kWorking;
  }
  latest_cpu_ns_ = cpu_ns;
  const bool repeats = std::exchange(registers_, registers) == registers;
  const bool holds_up_others =
      !worker.thread->kernel().AloneUntil(self).is_never();
  if (!holds_up_others) return Verdict::kWorking;
  const auto* where = host::FromRegister<const void*>(machine.gregs[REG_RIP]);
  if (where >= open_mp_.dlfo_map_start && where < open_mp_.dlfo_map_end) {
    return Verdict::kWaitsInOpenMp;
  }
  if (!repeats && stuck_ != progress && cpu_ns - since_cpu_ns_ <= kStuckNs) {
    return Verdict::kWorking;
  }
  stuck_ = {&self, self.calls + 1};
  return Verdict::kStuck;
}

constinit Watch watch;

// Keeps the core busy until another thread has done something.
void SpinUntilChange(NativeExecutor& executor) {
  constexpr Duration kRound = Duration::Micros(1);
  Simulation& simulation = executor.simulation();
  simulation.messages().MarkUnrepeatable(
      "OpenMP waited for a task by spinning");
  NativeThread& self = executor.Enter({.stop = Stretch::Stop::kSpin});
  simulation.spins().NoteInVain(self.thread());
  self.BusyWait(
      kRound *
      (simulation.spins().RoundsWithoutChange(self.thread(), kRound) + 1));
  executor.Leave(self);
}

void OnExpiry(int number, siginfo_t* info, void* context) {
  if (info->si_code != SI_TIMER) {
    KeepHostSignal(number, info, context);
    return;
  }
  Worker& worker = Worker::Current();
  NativeExecutor& executor = *worker.executor;
  Simulation& simulation = executor.simulation();
  if (executor.periodic_visit()) executor.periodic_visit()();
  HostWaits& waits = simulation.host_waits();
  const bool signalled = waits.has_signals();
  if (waits.has_external_waits()) waits.RequestAttention();

  const mcontext_t& machine = static_cast<ucontext_t*>(context)->uc_mcontext;
  const auto* where = host::FromRegister<const void*>(machine.gregs[REG_RIP]);
  if (!worker.in_program() || host::InRuntimeCode(where) ||
      executor.code().Contains(where)) {
    return;
  }
  worker.set_in_program(false);
  if (simulation.meter().charges_host_time() || signalled) {
    executor.Leave(executor.Enter());
    return;
  }
  switch (watch.Examine(worker, machine)) {
    case Watch::Verdict::kWorking:
      worker.set_in_program(true);
      break;
    case Watch::Verdict::kWaitsInOpenMp:
      SpinUntilChange(executor);
      break;
    case Watch::Verdict::kStuck:
      simulation.Warn(
          "code without annotation held up the other threads, and was charged "
          "host time; rebuild it with rtshim-cc for repeatable runs");
      executor.Leave(executor.Enter({.extra = simulation.meter().ChargeHostTime(
                                         executor.timer().period_ns())}));
  }
}

}  // namespace

int64_t PrepareWatchdog(const Meter& meter) {
  host::SetSignalAction(HostTimer::kSignal, OnExpiry, SA_NODEFER | SA_RESTART,
                        0);
  if (meter.charges_host_time()) return kChargingPeriodNs;
  return watch.FindOpenMp() ? kOpenMpPeriodNs : kGuardingPeriodNs;
}

}  // namespace rtshim
