#include "base/host/process.h"

#include <linux/futex.h>
#include <poll.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <ctime>

#include "base/host/call.h"

namespace rtshim::host {
namespace {

timespec FromNanos(int64_t nanos) {
  return {nanos / 1'000'000'000, nanos % 1'000'000'000};
}

}  // namespace

int ProcessId() { return static_cast<int>(Call(SYS_getpid)); }

bool HasEnded(int pid) {
  const int64_t file = Call(SYS_pidfd_open, pid, 0);
  if (file < 0) return Call(SYS_kill, pid, 0) == -ESRCH;
  pollfd ended{.fd = static_cast<int>(file), .events = POLLIN, .revents = 0};
  Call(SYS_poll, &ended, 1, 0);
  Call(SYS_close, file);
  return ended.revents != 0;
}

void Exit(int status) {
  for (;;) Call(SYS_exit_group, status);
}

void RestoreDefaultAction(int signal) {
  const std::array<uint64_t, 4> by_default{};
  Call(SYS_rt_sigaction, signal, &by_default, nullptr, sizeof(uint64_t));
}

void DieBy(int signal) {
  RestoreDefaultAction(signal);
  SetSignalMask(0);
  Call(SYS_kill, ProcessId(), signal);
  Exit(128 + signal);
}

uint64_t SetSignalMask(uint64_t mask) {
  uint64_t before = 0;
  Call(SYS_rt_sigprocmask, SIG_SETMASK, &mask, &before, sizeof(mask));
  return before;
}

void Yield() { Call(SYS_sched_yield); }

void Sleep(int64_t nanos) {
  const timespec length = FromNanos(nanos);
  Call(SYS_nanosleep, &length, nullptr);
}

void SleepWhile(const std::atomic<uint32_t>& word, uint32_t value,
                int64_t nanos) {
  const timespec length = FromNanos(nanos);
  Call(SYS_futex, &word, FUTEX_WAIT, value, &length);
}

void WakeOne(const std::atomic<uint32_t>& word) {
  Call(SYS_futex, &word, FUTEX_WAKE, 1);
}

}  // namespace rtshim::host
