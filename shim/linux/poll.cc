// Waiting for several files. None of these calls is restarted after a handler.

#include <absl/functional/function_ref.h>
#include <sys/epoll.h>
#include <sys/select.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <optional>
#include <set>
#include <span>
#include <vector>

#include "base/host/call.h"
#include "shim/linux/blocking.h"
#include "shim/linux/file_events.h"
#include "shim/linux/handler.h"
#include "shim/linux/results.h"

namespace rtshim {
namespace {

constexpr size_t kMostFiles = 1 << 20;

// `look` asks the host without waiting; it finds something when `files` do.
int64_t AwaitAny(GuestThread& self, std::span<const pollfd> files,
                 Timeout timeout, GuestPtr<GuestSignalSet> mask,
                 absl::FunctionRef<int64_t()> look) {
  std::optional<EventWait> wait;
  if (timeout.time > self.now()) {
    for (const pollfd& file : files) self.files().At(file.fd);
    wait.emplace(self, LoopOfPoll(self, files), timeout);
  }
  if (mask) self.signals().ReplaceMask(self.thread(), self.Read(mask).set);
  int64_t result = 0;
  for (bool timed_out = false; result == 0 && !timed_out;) {
    Partner partner = Partner::kThread;
    for (const pollfd& file : files) {
      partner = std::max(partner, self.files().Watch(self, file.fd));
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
  self.signals().RestoreMask(self.thread());
  if (wait && result == 0) wait->TimedOut();
  return self.AfterHostCall(result);
}

Timeout TimeoutInMillis(const Caller& self, int millis) {
  return millis < 0
             ? Timeout()
             : TimeoutAfter(self, ClockTime::From(Duration::Millis(millis)));
}

// Runs `wait` with the time-out of `limit`, and leaves the rest of it there.
int64_t WithLimit(GuestThread& self, std::optional<ClockTime>& limit,
                  absl::FunctionRef<int64_t(Timeout)> wait) {
  if (limit && !limit->is_valid()) return -EINVAL;
  const Timeout timeout = TimeoutAfter(self, limit);
  const int64_t result = wait(timeout);
  if (!timeout.time.is_never()) {
    limit = ClockTime::From(std::max(timeout.time - self.now(), Duration()));
  }
  return result;
}

int64_t WithLimit(GuestThread& self, GuestPtr<ClockTime> place,
                  absl::FunctionRef<int64_t(Timeout)> wait) {
  std::optional<ClockTime> limit = self.ReadIfGiven(place);
  const int64_t result = WithLimit(self, limit, wait);
  if (limit && limit->is_valid()) self.Write(place, *limit);
  return result;
}

int64_t Poll(GuestThread& self, Address address, size_t count, Timeout timeout,
             GuestPtr<GuestSignalSet> mask) {
  if (count > kMostFiles) return -EINVAL;
  if (address == 0 && count > 0) return -EFAULT;
  auto* files = self.memory().At<pollfd>(address);
  return AwaitAny(self, {files, count}, timeout, mask,
                  [&] { return host::Call(SYS_poll, files, count, 0); });
}

// `sets` are those for reading, for writing and for exceptions.
int64_t Select(GuestThread& self, int count, const std::array<Address, 3>& sets,
               Timeout timeout, GuestPtr<GuestSignalSet> mask) {
  if (count < 0) return -EINVAL;
  constexpr std::array<int16_t, 3> kEvents = {POLLIN, POLLOUT, POLLPRI};
  // Linux reads no further than its table of descriptors goes.
  const auto& known = self.files().table().all();
  const int highest = known.empty() ? 0 : known.rbegin()->first;
  count = std::min(count, std::max(highest + 1, FD_SETSIZE));
  const size_t bytes = self.abi().SizeOfBits(count);
  std::array<char*, 3> given{};
  std::array<std::vector<uint64_t>, 3> found;
  std::vector<pollfd> files;
  for (size_t i = 0; i < sets.size(); ++i) {
    given[i] = bytes > 0 ? self.memory().At(sets[i]) : nullptr;
    if (given[i] == nullptr) continue;
    found[i].resize((count + 63) / 64);
    for (int fd = 0; fd < count; ++fd) {
      if ((given[i][fd / 8] >> fd % 8 & 1) != 0)
        files.push_back({fd, kEvents[i], 0});
    }
  }
  const int64_t result = AwaitAny(self, files, timeout, mask, [&] {
    for (size_t i = 0; i < sets.size(); ++i) {
      if (given[i] != nullptr) std::memcpy(found[i].data(), given[i], bytes);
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
    if (given[i] != nullptr) std::memcpy(given[i], found[i].data(), bytes);
  }
  return result;
}

// The thread's call begins like epoll_wait.
int64_t AwaitEvents(GuestThread& self, Timeout timeout,
                    GuestPtr<GuestSignalSet> mask) {
  const auto& given = self.call.arguments;
  const SystemCall look{SYS_epoll_wait, {given[0], given[1], given[2], 0}};
  const pollfd file{
      .fd = static_cast<int>(given[0]), .events = POLLIN, .revents = 0};
  return AwaitAny(self, {&file, 1}, timeout, mask,
                  [&] { return self.abi().CallHost(look); });
}

}  // namespace

SYSTEM_CALL(poll, Address files, size_t count, int millis) {
  return Poll(self, files, count, TimeoutInMillis(self, millis), {});
}

SYSTEM_CALL(ppoll, Address files, size_t count, GuestPtr<ClockTime> limit,
            GuestPtr<GuestSignalSet> mask) {
  return WithLimit(self, limit, [&](Timeout timeout) {
    return Poll(self, files, count, timeout, mask);
  });
}

SYSTEM_CALL(select, int count, Address in, Address out, Address except,
            GuestPtr<timeval> place) {
  std::optional<ClockTime> limit;
  if (const std::optional<timeval> given = self.ReadIfGiven(place)) {
    limit = ToClockTime({given->tv_sec + given->tv_usec / 1'000'000,
                         given->tv_usec % 1'000'000});
  }
  const int64_t result = WithLimit(self, limit, [&](Timeout timeout) {
    return Select(self, count, {in, out, except}, timeout, {});
  });
  if (limit) self.Write(place, ToTimeval(*limit));
  return result;
}

SYSTEM_CALL(pselect6, int count, Address in, Address out, Address except,
            GuestPtr<ClockTime> limit, GuestPtr<GuestWord> mask) {
  return WithLimit(self, limit, [&](Timeout timeout) {
    return Select(self, count, {in, out, except}, timeout,
                  {mask ? self.Read(mask).value : 0});
  });
}

SYSTEM_CALL(epoll_create) {
  const int64_t fd = self.files().NoteOpened(self.CallHost(), Partner::kThread);
  if (fd >= 0) {
    self.files().At(static_cast<int>(fd)).watched =
        std::make_shared<std::set<int>>();
  }
  return self.AfterHostCall(fd);
}

SYSTEM_CALL(epoll_create1) { return sys::epoll_create(self); }

SYSTEM_CALL(epoll_ctl, int epoll, int operation, int fd) {
  const int64_t error = self.CallHost();
  if (const auto& watched = self.files().At(epoll).watched;
      error == 0 && watched != nullptr) {
    if (operation == EPOLL_CTL_ADD) watched->insert(fd);
    if (operation == EPOLL_CTL_DEL) watched->erase(fd);
  }
  return self.AfterHostCall(error);
}

SYSTEM_CALL(epoll_wait, int /*fd*/, Address /*events*/, int /*room*/,
            int millis) {
  return AwaitEvents(self, TimeoutInMillis(self, millis), {});
}

SYSTEM_CALL(epoll_pwait, int /*fd*/, Address /*events*/, int /*room*/,
            int millis, GuestPtr<GuestSignalSet> mask) {
  return AwaitEvents(self, TimeoutInMillis(self, millis), mask);
}

SYSTEM_CALL(epoll_pwait2, int /*fd*/, Address /*events*/, int /*room*/,
            GuestPtr<ClockTime> place, GuestPtr<GuestSignalSet> mask) {
  const std::optional<ClockTime> limit = self.ReadIfGiven(place);
  if (limit && !limit->is_valid()) return -EINVAL;
  return AwaitEvents(self, TimeoutAfter(self, limit), mask);
}

}  // namespace rtshim
