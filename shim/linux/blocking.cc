#include "shim/linux/blocking.h"

#include <fcntl.h>

#include <optional>
#include <utility>

#include "shim/simulation/clocks.h"
#include "shim/simulation/delivery.h"
#include "shim/native/host_signals.h"
#include "shim/linux/dispatch.h"
#include "shim/linux/files.h"

namespace rtshim {
namespace {

// The other end of a shell's pipeline is usually about to act. Waiting for that
// with virtual time standing still keeps such runs repeatable.
bool BecomesReadySoon(pollfd file) {
  timespec grace = ToTimespec(Duration::Millis(50));
  int64_t ready = 0;
  do {
    ready = host::Call(SYS_ppoll, &file, 1, &grace, nullptr, 0);
  } while (ready == -EINTR && !HasHostSignals());
  TheProcess().meter.ForgetHostTime();
  return ready > 0;
}

}  // namespace

Timeout TimeoutAfter(const timespec* length) {
  if (length == nullptr) return {};
  return {TheKernel().now() + ToDuration(*length)};
}

void ReplaceMask(Thread& self, const SignalSet* mask) {
  if (mask == nullptr) return;
  self.suspended_mask = self.blocked_signals;
  TheProcess().signals.SetBlocked(self, *mask & ~kUnblockable);
}

void RestoreMask(Thread& self) {
  if (const auto mask = std::exchange(self.suspended_mask, std::nullopt)) {
    TheProcess().signals.SetBlocked(self, *mask);
  }
}

bool IsReady(int fd, int16_t events) {
  pollfd file{.fd = fd, .events = events, .revents = 0};
  return host::Call(SYS_poll, &file, 1, 0) > 0;
}

bool WouldWait(int fd, int16_t events) {
  const int64_t flags = host::Call(SYS_fcntl, fd, F_GETFL);
  return flags >= 0 && (flags & O_NONBLOCK) == 0 &&
         (flags & O_ACCMODE) != (events == POLLIN ? O_WRONLY : O_RDONLY);
}

int64_t AwaitHost(Thread& self, const HostWait& wait) {
  Outside& outside = TheProcess().outside;
  if (HasHandlerToRun(self)) return kRestart;
  if (wait.wait.timeout.time <= TheKernel().now()) {
    NotePoll(self);
    return -ETIMEDOUT;
  }
  // For what the call has done so far.
  outside.Recheck(self.core);
  return outside.Suspend(self, wait) == WakeReason::kTimedOut ? -ETIMEDOUT : 0;
}

int64_t AwaitFile(Thread& self, int fd, int16_t events, Timeout timeout) {
  const pollfd wanted{.fd = fd, .events = events, .revents = 0};
  const OpenFile& file = FileAt(fd);
  if (file.inherited && file.kind == OpenFile::Kind::kPipe &&
      !self.interrupted && BecomesReadySoon(wanted)) {
    return 0;
  }
  return AwaitHost(self, {.files = {&wanted, 1},
                          .partner = Watch(self, fd),
                          .exclusive = true,
                          .wait = {WaitKind::kInputOutput, nullptr, timeout}});
}

int64_t Retry(Thread& self, absl::FunctionRef<int64_t()> attempt,
              Timeout timeout) {
  int64_t result = attempt();
  const auto probe = [&] {
    result = attempt();
    return result != -EAGAIN;
  };
  while (result == -EAGAIN) {
    const int64_t error =
        AwaitHost(self, {.probe = probe,
                         .partner = TheProcess().outside.HasRelatives()
                                        ? Partner::kOutside
                                        : Partner::kMostLikelyThread,
                         .wait = {WaitKind::kInputOutput, nullptr, timeout}});
    // A child's signal must not overtake its exit status.
    if (result == -EAGAIN && !probe() && error != 0) return error;
  }
  return AfterHostCall(self, result);
}

int64_t WithoutBlocking(int fd, absl::FunctionRef<int64_t()> call) {
  const int64_t flags = host::Call(SYS_fcntl, fd, F_GETFL);
  host::Call(SYS_fcntl, fd, F_SETFL, flags | O_NONBLOCK);
  const int64_t result = call();
  host::Call(SYS_fcntl, fd, F_SETFL, flags);
  return result;
}

}  // namespace rtshim
