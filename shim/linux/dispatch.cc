#include "shim/linux/dispatch.h"

#include <algorithm>
#include <array>
#include <cerrno>
#include <string>

#include "osmodel/signals/delivery.h"
#include "shim/linux/devices/device_calls.h"
#include "shim/linux/disk_calls.h"
#include "shim/linux/handler.h"
#include "shim/linux/results.h"

namespace rtshim {
namespace {

struct Entry {
  int64_t (*handler)(GuestThread&) = [](GuestThread& self) {
    return self.PassToHost();
  };
  bool ordered = true;
};

int64_t Refuse(GuestThread& self, const char* name) {
  self.simulation().Warn(
      std::string(name) +
      " would wait in host time, so it fails with ENOSYS; let the program use "
      "its fallback");
  return -ENOSYS;
}

// The last entry stands for every higher number.
constexpr std::array<Entry, 512> kTable = [] {
  std::array<Entry, 512> table{};
#define FAMILY(title)
#define FUNCTION(name)
#define SYSCALL(name) table[SYS_##name] = {sys::name, true};
#define UNORDERED(name) table[SYS_##name] = {sys::name, false};
#define REFUSED(name)                                                         \
  table[SYS_##name] = {[](GuestThread& self) { return Refuse(self, #name); }, \
                       true};
#include "shim/replaced_calls.def"
  return table;
}();

const Entry& EntryOf(int64_t number) {
  return kTable[std::min<uint64_t>(number, kTable.size() - 1)];
}

// A rehearsal has no descriptors, so these can change nothing outside it.
bool MayRehearse(int64_t number) {
  constexpr int64_t kHarmless[] = {SYS_clock_gettime,
                                   SYS_gettimeofday,
                                   SYS_time,
                                   SYS_nanosleep,
                                   SYS_clock_nanosleep,
                                   SYS_futex,
                                   SYS_poll,
                                   SYS_ppoll,
                                   SYS_select,
                                   SYS_pselect6,
                                   SYS_epoll_wait,
                                   SYS_epoll_pwait,
                                   SYS_epoll_pwait2,
                                   SYS_rt_sigtimedwait,
                                   SYS_rt_sigprocmask,
                                   SYS_timerfd_settime,
                                   SYS_timer_settime,
                                   SYS_setitimer,
                                   SYS_write,
                                   SYS_writev,
                                   SYS_brk,
                                   SYS_getpid,
                                   SYS_gettid,
                                   SYS_getcpu,
                                   SYS_getrusage};
  return std::ranges::count(kHarmless, number) > 0;
}

int64_t Handle(GuestThread& self, const SystemCall& call) {
  if (self.simulation().is_rehearsal() && !MayRehearse(call.number))
    self.EndRehearsal({Rehearsal::Outcome::kGoesOn});
  self.call = call;
  if (self.simulation().platform() != nullptr) {
    if (const auto result = InterceptDeviceCall(self)) return *result;
  }
  const int64_t result = EntryOf(call.number).handler(self);
  NoteDiskCall(self, call, result);
  return result;
}

}  // namespace

bool IsOrdered(GuestThread& self, int64_t number) {
  if (EntryOf(number).ordered) return true;
  // The caches must first see what was recorded at the old addresses.
  return self.simulation().meter().memory() != nullptr &&
         (number == SYS_mmap || number == SYS_munmap || number == SYS_mremap ||
          number == SYS_shmat || number == SYS_shmdt);
}

int64_t PerformSystemCall(GuestThread& self, const SystemCall& call) {
  using Place = GuestThread::Place;
  for (;;) {
    const int64_t result = Handle(self, call);
    if (result != kRestart && result != -EINTR) return result;
    self.place = result == kRestart ? Place::kInCall : Place::kAtRegisters;
    const Delivered delivered = DeliverSignals(self);
    self.place = Place::kUnknown;
    if (result == -EINTR || delivered == Delivered::kHandler) return -EINTR;
  }
}

int64_t PerformUnordered(GuestThread& self, const SystemCall& call) {
  return Handle(self, call);
}

}  // namespace rtshim
