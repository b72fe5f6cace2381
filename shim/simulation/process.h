// The simulated process: the model, and everything that its threads share.

#ifndef RTSHIM_SHIM_SIMULATION_PROCESS_H_
#define RTSHIM_SHIM_SIMULATION_PROCESS_H_

#include <array>
#include <cstdint>
#include <deque>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "base/time.h"
#include "hal/engine/histogram.h"
#include "osmodel/sched/dispatcher.h"
#include "osmodel/signals/signals.h"
#include "shim/native/host/host.h"
#include "shim/simulation/meter.h"
#include "shim/simulation/options.h"
#include "shim/simulation/host_waits.h"
#include "shim/native/native_thread.h"
#include "target/target.h"

namespace rtshim {

inline constexpr int kMostThreads = 30'000;

struct SharedMapping {
  uintptr_t begin;
  uintptr_t end;
  Partner partner;
};

class Flights;

struct Process {
  Process(Options run_options, bool rebuilt);

  // Gives the thread its tid, but does not start it.
  Thread& NewThread(uintptr_t fs_base);
  // Null unless `tid` was ever one of this process's.
  Thread* ThreadByTid(int tid);
  // Null unless the thread is alive.
  Thread* ThreadByHandle(uintptr_t handle) const;
  const SharedMapping* SharedMappingAt(const void* address) const;

  const Options options;
  const Target& target;
  Kernel kernel;
  Signals signals;
  Meter meter;
  Outside outside;
  Flights* flights = nullptr;  // With several host threads.
  Duration idle_time;          // Of all cores at once.

  int pid;
  // Above every pid that Linux can give out, so a tid never names a process.
  int first_tid = 5'000'000;
  // The process that was started, as opposed to a child: it alone reports.
  bool owner = false;
  Thread* leader = nullptr;  // The thread whose tid is the pid.
  std::deque<Thread> threads;
  std::map<uintptr_t, Thread*> threads_by_handle;
  std::array<host::SignalAction, kLastSignal + 1> actions{};
  std::vector<SharedMapping> shared_mappings;
  intptr_t errno_offset = 0;  // From a thread's FS base.

  // Grows whenever a thread may have written to memory that another spins on.
  uint64_t epoch = 1;

  int64_t calendar_offset_ns;   // CLOCK_REALTIME at the start of virtual time.
  Duration inherited_cpu_time;  // Used before a fork.
  // Whether an alarm is pending that a handler will catch.
  bool (*has_caught_alarm)() = nullptr;

  LockObserver* lock_observer = nullptr;  // Only with --trace or --html.

  int64_t host_start_ns;
  std::map<std::string, Histogram> regions;
  // The first reason why another run may differ; empty if none can.
  std::string unrepeatable;
  std::vector<std::string> warnings;
};

// Made before any code of the program runs, and never destroyed.
[[gnu::visibility("hidden")]] extern Process* the_process;
inline Process& TheProcess() { return *the_process; }
inline Kernel& TheKernel() { return the_process->kernel; }
inline const OsCosts& Costs() { return the_process->target.os.costs; }

inline void NoteLockTaken(const Thread& self, const volatile void* lock) {
  if (LockObserver* observer = the_process->lock_observer) [[unlikely]] {
    observer->LockTaken(self, const_cast<const void*>(lock));
  }
}
inline void NoteLockReleased(const Thread& self, const volatile void* lock) {
  if (LockObserver* observer = the_process->lock_observer) [[unlikely]] {
    observer->LockReleased(self, const_cast<const void*>(lock));
  }
}

void MarkUnrepeatable(const char* reason);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_PROCESS_H_
