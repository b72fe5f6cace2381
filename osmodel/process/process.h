// A process: its threads, and everything that they share.

#ifndef RTSHIM_OSMODEL_PROCESS_PROCESS_H_
#define RTSHIM_OSMODEL_PROCESS_PROCESS_H_

#include <cstddef>
#include <cstdint>
#include <deque>

#include "osmodel/process/descriptors.h"
#include "osmodel/process/shared_mappings.h"
#include "osmodel/timers/signal_timers.h"

namespace rtshim {

struct ResourceLimit {
  static constexpr uint64_t kUnlimited = ~uint64_t{0};

  uint64_t soft = kUnlimited;
  uint64_t hard = kUnlimited;
};

// The limits that guard real-time work. On the target nothing needs a
// privilege, so they are only kept for the program to read.
struct RealTimeLimits {
  ResourceLimit priority{99, 99};
  ResourceLimit nice{40, 40};
  ResourceLimit locked_memory;
  ResourceLimit cpu_time;
};

class Process {
 public:
  // `memory` is the number of its memory object. It starts with one thread,
  // which has not been started.
  Process(Dispatcher& dispatcher, ProcessHost& host, int pid, int memory);
  Process(const Process&) = delete;
  Process& operator=(const Process&) = delete;

  int pid() const { return pid_; }
  ProcessHost& host() const { return host_; }
  Signals& signals() { return signals_; }
  const Signals& signals() const { return signals_; }
  SignalTimers& timers() { return timers_; }
  DescriptorTable& descriptors() { return descriptors_; }
  SharedMappings& shared_mappings() { return shared_mappings_; }
  RealTimeLimits& limits() { return limits_; }

  // In order of creation, with those that have exited.
  std::deque<Thread>& threads() { return threads_; }
  const std::deque<Thread>& threads() const { return threads_; }
  // The thread whose tid is the pid.
  Thread& leader() { return *leader_; }
  // Null unless `tid` was ever one of this process's.
  Thread* ThreadByTid(int tid) {
    if (tid == pid_) return leader_;
    const auto index = static_cast<size_t>(tid) - first_tid_;
    return index < threads_.size() ? &threads_[index] : nullptr;
  }
  // Gives the thread its tid, but does not start it.
  Thread& AddThread();

  WaitKey KeyOf(Address address) const { return {memory_, address}; }
  Clock CpuClock() const {
    return Clock::OfCpuTime(dispatcher_, {TimerBase::Kind::kProcessCpu},
                            inherited_cpu_time_);
  }

  // A parent or child now shares its files and its shared memory.
  void ShareWithRelative();
  // This is the copy that a fork by `forker` has made. No other thread lives
  // on, and no timer or pending signal.
  void BecomeChild(Thread& forker, int pid);

 private:
  Dispatcher& dispatcher_;
  ProcessHost& host_;
  int pid_;
  const int memory_;
  int first_tid_;
  SharedMappings shared_mappings_;
  std::deque<Thread> threads_;
  Thread* leader_;
  Signals signals_;
  SignalTimers timers_;
  DescriptorTable descriptors_;
  RealTimeLimits limits_;
  Duration inherited_cpu_time_;  // Used before a fork.
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_PROCESS_PROCESS_H_
