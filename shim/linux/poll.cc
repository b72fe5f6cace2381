// Waiting for several files. None of these calls is restarted after a handler.

#include <poll.h>
#include <sys/epoll.h>
#include <sys/select.h>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <vector>

#include "shim/simulation/clocks.h"
#include "shim/simulation/periodic.h"
#include "shim/linux/blocking.h"
#include "shim/linux/dispatch.h"
#include "shim/linux/files.h"

namespace rtshim {
namespace {

constexpr size_t kMostFiles = 1 << 20;

// `look` asks the host without waiting; it finds something when `files` do.
int64_t AwaitAny(Thread& self, std::span<const pollfd> files, Timeout timeout,
                 const SignalSet* mask, absl::FunctionRef<int64_t()> look) {
  if (timeout.time > TheKernel().now()) EndJobAt(self, JobBoundary::kFileWait);
  ReplaceMask(self, mask);
  int64_t result = 0;
  for (bool timed_out = false; result == 0 && !timed_out;) {
    Partner partner = Partner::kThread;
    for (const pollfd& file : files) {
      partner = std::max(partner, Watch(self, file.fd));
    }
    result = look();
    if (result == -EINTR) {
      result = 0;  // By the host's signal, not the program's.
    } else if (result == 0) {
      const WaitKind kind =
          files.empty() ? WaitKind::kSleep : WaitKind::kInputOutput;
      const int64_t error = AwaitHost(self, {.files = files,
                                             .partner = partner,
                                             .wait = {kind, nullptr, timeout}});
      if (error == kRestart) return -EINTR;
      timed_out = error != 0;
    }
  }
  RestoreMask(self);
  return AfterHostCall(self, result);
}

Timeout TimeoutInMillis(int millis) {
  if (millis < 0) return {};
  return {TheKernel().now() + Duration::Millis(millis)};
}

timespec TimeLeft(Timeout timeout, const timespec& asked) {
  if (timeout.time.is_never()) return asked;
  return ToTimespec(std::max(timeout.time - TheKernel().now(), Duration()));
}

int64_t Poll(Thread& self, pollfd* files, size_t count, Timeout timeout,
             const SignalSet* mask) {
  if (count > kMostFiles) return -EINVAL;
  if (files == nullptr && count > 0) return -EFAULT;
  return AwaitAny(self, {files, count}, timeout, mask,
                  [&] { return host::Call(SYS_poll, files, count, 0); });
}

// The sets for reading, writing and exceptions.
using Sets = std::array<uint64_t*, 3>;

int64_t Select(Thread& self, int count, const Sets& sets, timespec* limit,
               const SignalSet* mask) {
  if (count < 0 || (limit != nullptr && !IsValid(*limit))) return -EINVAL;
  constexpr std::array<int16_t, 3> kEvents = {POLLIN, POLLOUT, POLLPRI};
  // Linux reads no further than its table of descriptors goes.
  const int highest = KnownFiles().empty() ? 0 : KnownFiles().rbegin()->first;
  count = std::min(count, std::max(highest + 1, FD_SETSIZE));
  const size_t words = (count + 63) / 64;
  std::array<std::vector<uint64_t>, 3> found;
  std::vector<pollfd> files;
  for (size_t i = 0; i < sets.size(); ++i) {
    for (int fd = 0; sets[i] != nullptr && fd < count; ++fd) {
      if ((sets[i][fd / 64] >> fd % 64 & 1) != 0)
        files.push_back({fd, kEvents[i], 0});
    }
  }
  const Timeout timeout = TimeoutAfter(limit);
  const int64_t result = AwaitAny(self, files, timeout, mask, [&] {
    for (size_t i = 0; i < sets.size(); ++i) {
      if (sets[i] != nullptr) found[i].assign(sets[i], sets[i] + words);
    }
    host::Call(SYS_poll, files.data(), files.size(), 0);
    timeval now{};
    const int64_t ready = host::Call(SYS_select, count, found[0].data(),
                                     found[1].data(), found[2].data(), &now);
    // A hang-up ends a poll but not every select.
    for (pollfd& file : files) {
      if (ready == 0 && (file.revents & (POLLHUP | POLLERR)) != 0) file.fd = -1;
    }
    return ready;
  });
  for (size_t i = 0; result >= 0 && i < sets.size(); ++i) {
    std::ranges::copy(found[i], sets[i]);
  }
  if (limit != nullptr) *limit = TimeLeft(timeout, *limit);
  return result;
}

int64_t AwaitEvents(Thread& self, int fd, epoll_event* events, int room,
                    Timeout timeout, const SignalSet* mask) {
  const pollfd file{.fd = fd, .events = POLLIN, .revents = 0};
  return AwaitAny(self, {&file, 1}, timeout, mask, [&] {
    return host::Call(SYS_epoll_wait, fd, events, room, 0);
  });
}

}  // namespace

SYSTEM_CALL(poll, pollfd* files, size_t count, int millis) {
  return Poll(self, files, count, TimeoutInMillis(millis), nullptr);
}

SYSTEM_CALL(ppoll, pollfd* files, size_t count, timespec* limit,
            const SignalSet* mask) {
  if (limit != nullptr && !IsValid(*limit)) return -EINVAL;
  const Timeout timeout = TimeoutAfter(limit);
  const int64_t result = Poll(self, files, count, timeout, mask);
  if (limit != nullptr) *limit = TimeLeft(timeout, *limit);
  return result;
}

SYSTEM_CALL(select, int count, uint64_t* in, uint64_t* out, uint64_t* except,
            timeval* limit) {
  if (limit == nullptr)
    return Select(self, count, {in, out, except}, nullptr, nullptr);
  timespec left = ToTimespec(timeval{limit->tv_sec + limit->tv_usec / 1'000'000,
                                     limit->tv_usec % 1'000'000});
  const int64_t result = Select(self, count, {in, out, except}, &left, nullptr);
  *limit = ToTimeval(left);
  return result;
}

SYSTEM_CALL(pselect6, int count, uint64_t* in, uint64_t* out, uint64_t* except,
            timespec* limit, const SignalSet* const* mask) {
  return Select(self, count, {in, out, except}, limit,
                mask != nullptr ? *mask : nullptr);
}

SYSTEM_CALL(epoll_create) {
  const int64_t fd = NoteOpened(CallHost(self), Partner::kThread);
  if (fd >= 0) {
    FileAt(static_cast<int>(fd)).watched = std::make_shared<std::set<int>>();
  }
  return AfterHostCall(self, fd);
}

SYSTEM_CALL(epoll_create1) { return sys::epoll_create(self); }

SYSTEM_CALL(epoll_ctl, int epoll, int operation, int fd) {
  const int64_t error = CallHost(self);
  if (const auto& watched = FileAt(epoll).watched;
      error == 0 && watched != nullptr) {
    if (operation == EPOLL_CTL_ADD) watched->insert(fd);
    if (operation == EPOLL_CTL_DEL) watched->erase(fd);
  }
  return AfterHostCall(self, error);
}

SYSTEM_CALL(epoll_wait, int fd, epoll_event* events, int room, int millis) {
  return AwaitEvents(self, fd, events, room, TimeoutInMillis(millis), nullptr);
}

SYSTEM_CALL(epoll_pwait, int fd, epoll_event* events, int room, int millis,
            const SignalSet* mask) {
  return AwaitEvents(self, fd, events, room, TimeoutInMillis(millis), mask);
}

SYSTEM_CALL(epoll_pwait2, int fd, epoll_event* events, int room,
            const timespec* limit, const SignalSet* mask) {
  if (limit != nullptr && !IsValid(*limit)) return -EINVAL;
  return AwaitEvents(self, fd, events, room, TimeoutAfter(limit), mask);
}

}  // namespace rtshim
