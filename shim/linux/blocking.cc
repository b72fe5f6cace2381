#include "shim/linux/blocking.h"

#include <cerrno>
#include <ctime>

#include "base/host/call.h"
#include "shim/linux/file_events.h"
#include "shim/linux/results.h"

namespace rtshim {
namespace {

// The other end of a shell's pipeline is usually about to act. Waiting for that
// with virtual time standing still keeps such runs repeatable.
bool BecomesReadySoon(GuestThread& self, pollfd file) {
  timespec grace = {0, 50'000'000};
  int64_t ready = 0;
  do {
    ready = host::Call(SYS_ppoll, &file, 1, &grace, nullptr, 0);
  } while (ready == -EINTR && !self.host_waits().has_signals());
  self.simulation().meter().ForgetHostTime();
  return ready > 0;
}

}  // namespace

int64_t AwaitHost(GuestThread& self, const HostWait& wait) {
  if (self.HasHandlerToRun()) return kRestart;
  if (wait.wait.timeout.time <= self.now()) {
    self.NotePoll();
    return -ETIMEDOUT;
  }
  // For what the call has done so far.
  self.host_waits().Recheck(self.core());
  const WakeReason reason = self.host_waits().Suspend(self, wait);
  return reason == WakeReason::kTimedOut ? -ETIMEDOUT : 0;
}

int64_t AwaitFile(GuestThread& self, int fd, int16_t events, Timeout timeout) {
  const pollfd wanted{.fd = fd, .events = events, .revents = 0};
  const OpenFile& file = self.files().At(fd);
  if (file.inherited && file.kind == OpenFile::Kind::kPipe &&
      !self.thread().interrupted && BecomesReadySoon(self, wanted)) {
    return 0;
  }
  std::optional<EventWait> event;
  if (events == POLLIN) {
    NoteEmpty(self, file.traffic.inbox);
    event.emplace(self, LoopOfBlockingRead(self, fd), timeout);
  }
  const int64_t error =
      AwaitHost(self, {.files = {&wanted, 1},
                       .partner = self.files().Watch(self, fd),
                       .exclusive = true,
                       .wait = {WaitKind::kInputOutput, nullptr, timeout}});
  if (event && error == -ETIMEDOUT) event->TimedOut();
  return error;
}

int64_t Retry(GuestThread& self, absl::FunctionRef<int64_t()> attempt,
              Timeout timeout) {
  int64_t result = attempt();
  const auto probe = [&] {
    result = attempt();
    return result != -EAGAIN;
  };
  while (result == -EAGAIN) {
    const int64_t error =
        AwaitHost(self, {.probe = probe,
                         .partner = self.host_waits().HasRelatives()
                                        ? Partner::kOutside
                                        : Partner::kMostLikelyThread,
                         .wait = {WaitKind::kInputOutput, nullptr, timeout}});
    // A child's signal must not overtake its exit status.
    if (result == -EAGAIN && !probe() && error != 0) return error;
  }
  return self.AfterHostCall(result);
}

}  // namespace rtshim
