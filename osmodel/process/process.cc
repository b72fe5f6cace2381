
#include "osmodel/process/process.h"

namespace rtshim {
namespace {

// Above every pid that Linux can give out, so a tid never names a process.
constexpr int kFirstTid = 5'000'000;

}  // namespace

Process::Process(Dispatcher& dispatcher, ProcessHost& host, int pid, int memory)
    : dispatcher_(dispatcher),
      host_(host),
      pid_(pid),
      memory_(memory),
      first_tid_(kFirstTid),
      leader_(&threads_.emplace_back()),
      signals_(dispatcher, threads_, host),
      timers_(dispatcher, signals_) {
  leader_->tid = pid;
  leader_->timer_slack = dispatcher.scheduler().settings().timer_slack;
  leader_->request.affinity = CoreSet::FirstN(dispatcher.scheduler().cores());
}

Thread& Process::AddThread() {
  Thread& thread = threads_.emplace_back();
  thread.tid = first_tid_ + static_cast<int>(threads_.size()) - 1;
  return thread;
}

void Process::ShareWithRelative() {
  descriptors_.MarkShared();
  shared_mappings_.MarkShared();
}

void Process::BecomeChild(Thread& forker, int pid) {
  pid_ = forker.tid = pid;
  // Locks in shared memory tell their owners apart by tid.
  first_tid_ = kFirstTid + (1 + pid % 9973) * 100'000;
  leader_ = &forker;
  for (Thread& thread : threads_) {
    if (&thread != &forker && thread.is_alive()) dispatcher_.Exit(thread);
  }
  timers_.Clear();
  signals_.Clear(forker);
  inherited_cpu_time_ = dispatcher_.TotalCpuTime();
  forker.statistics = TaskStatistics();
  forker.request = forker.request.Inherited();
}

}  // namespace rtshim
