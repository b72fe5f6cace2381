#include "osmodel/process/lifecycle.h"

#include <string>

namespace rtshim {

Thread* CreateThread(Caller& self, Address start_function) {
  Kernel& kernel = self.kernel();
  const Thread& parent = self.thread();
  if (parent.request.parameters.policy == Policy::kDeadline &&
      !parent.request.reset_on_fork) {
    return nullptr;
  }
  if (kernel.live_tasks() >= kMostThreads) {
    self.process().host().Warn(
        "at most " + std::to_string(kMostThreads) +
        " threads can be alive at once; pthread_create fails with EAGAIN");
    return nullptr;
  }
  Thread& child = self.process().AddThread();
  child.name = parent.name;
  child.start_function = start_function;
  child.request = parent.request.Inherited();
  child.timer_slack = parent.timer_slack;
  child.blocked_signals = parent.blocked_signals;
  child.runnable_at =
      kernel.scheduler().Stall(self.core(), self.costs().thread_create);
  kernel.StartThread(self.process(), child);
  if (const auto expiry =
          std::exchange(self.thread().timer_callback, std::nullopt)) {
    child.handled_timer = {0, *expiry};
    kernel.PacingOf(child).Expired(kCallbackLoop, *expiry, 1,
                                   {.evidence = Evidence::kTimer});
  }
  return &child;
}

void Rename(Caller& self, Thread& thread, std::string_view name) {
  thread.name = name.substr(0, kLongestThreadName);
  thread.named = true;
  self.kernel().ApplyRequest(self.process(), thread);
  self.kernel().FollowJobs(self.process(), thread);
}

void RequestCancellation(Caller& self, Thread& thread) {
  thread.cancel_requested = true;
  if (thread.in_cancellable_wait && thread.is_cancelled()) {
    self.kernel().Interrupt(thread, self.core());
  }
}

void ExitThread(Caller& self, std::span<const RobustFutex> held,
                const std::optional<FutexWord>& tid_word) {
  if (self.thread().pacing != nullptr)
    self.thread().pacing->End(/*exits=*/true);
  self.PayBeforeSwitch(self.costs().thread_exit);
  AbandonFutexes(self.kernel(), self.thread(), held);
  if (tid_word) {
    tid_word->state = 0;
    self.Wake(tid_word->key, 1);
  }
  self.signals().SetBlocked(self.thread(), ~SignalSet{0});
  self.kernel().Exit(self.thread());
}

}  // namespace rtshim
