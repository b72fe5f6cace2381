// The structures of Linux's system calls, for a program of any word size.
//
// One Describe() for each lists its fields in order, and serves to read it, to
// write it and to measure it. Every field is aligned to its size.

#ifndef RTSHIM_SHIM_LINUX_LAYOUTS_H_
#define RTSHIM_SHIM_LINUX_LAYOUTS_H_

#include <sys/resource.h>
#include <sys/times.h>
#include <sys/timex.h>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <type_traits>

#include "osmodel/process/process.h"
#include "osmodel/sched/wait_key.h"
#include "osmodel/signals/signal.h"
#include "osmodel/timers/clock_time.h"
#include "osmodel/timers/clock_timer.h"
#include "shim/simulation/guest_memory.h"

namespace rtshim {

class Fields {
 public:
  enum class Mode : uint8_t { kRead, kWrite, kMeasure };

  Fields(Mode mode, int word_size, char* bytes)
      : mode_(mode), word_size_(word_size), bytes_(bytes) {}

  // Up to the end of the last field, and the padding after it.
  size_t size() const { return Aligned(offset_, alignment_); }

  // Each as long as a pointer.
  template <std::integral... T>
  void Words(T&... values) {
    (Move(values, word_size_, word_size_), ...);
  }
  // Each as long as its type.
  template <std::integral... T>
  void Fixed(T&... values) {
    (Move(values, sizeof(T), sizeof(T)), ...);
  }
  // The kernel keeps one as an array of words.
  void Set(SignalSet& set) { Move(set, sizeof(set), word_size_); }

 private:
  static size_t Aligned(size_t offset, size_t to) {
    return (offset + to - 1) & -to;
  }

  template <typename T>
  void Move(T& value, size_t size, size_t alignment) {
    const size_t offset = Aligned(offset_, alignment);
    offset_ = offset + size;
    alignment_ = std::max(alignment_, alignment);
    auto bits = static_cast<uint64_t>(value);
    if (mode_ == Mode::kWrite) std::memcpy(bytes_ + offset, &bits, size);
    if (mode_ != Mode::kRead) return;
    std::memcpy(&bits, bytes_ + offset, size);
    const size_t unused = 64 - 8 * size;
    bits <<= unused;
    value = static_cast<T>(std::is_signed_v<T>
                               ? static_cast<int64_t>(bits) >> unused
                               : bits >> unused);
  }

  const Mode mode_;
  const size_t word_size_;
  char* const bytes_;
  size_t offset_ = 0;
  size_t alignment_ = 1;
};

inline void Describe(Fields& f, int32_t& value) { f.Fixed(value); }
inline void Describe(Fields& f, uint32_t& value) { f.Fixed(value); }

// A pointer, a size_t or a long.
struct GuestWord {
  uint64_t value = 0;
};
inline void Describe(Fields& f, GuestWord& word) { f.Words(word.value); }

struct GuestSignalSet {
  SignalSet set = 0;
};
inline void Describe(Fields& f, GuestSignalSet& mask) { f.Set(mask.set); }

// timespec and itimerspec.
inline void Describe(Fields& f, ClockTime& time) {
  f.Words(time.seconds, time.nanos);
}
inline void Describe(Fields& f, TimerSetting& setting) {
  Describe(f, setting.interval);
  Describe(f, setting.value);
}

inline ClockTime ToClockTime(const timeval& time) {
  return {time.tv_sec, time.tv_usec * 1000};
}
inline timeval ToTimeval(ClockTime time) {
  return {time.seconds, time.nanos / 1000};
}
inline void Describe(Fields& f, timeval& time) {
  f.Words(time.tv_sec, time.tv_usec);
}
inline void Describe(Fields& f, itimerval& setting) {
  Describe(f, setting.it_interval);
  Describe(f, setting.it_value);
}
inline void Describe(Fields& f, struct timezone& zone) {
  f.Fixed(zone.tz_minuteswest, zone.tz_dsttime);
}

inline void Describe(Fields& f, SignalAction& action) {
  f.Words(action.handler, action.flags, action.restorer);
  f.Set(action.mask);
}

// stack_t.
struct SignalStack {
  Address base = 0;
  int32_t flags = 0;
  uint64_t size = 0;
};
inline void Describe(Fields& f, SignalStack& stack) {
  f.Words(stack.base);
  f.Fixed(stack.flags);
  f.Words(stack.size);
}

// The start of a sigevent.
struct SignalEvent {
  uint64_t value = 0;
  int32_t signal = 0;
  int32_t notify = 0;
  int32_t tid = 0;
};
inline void Describe(Fields& f, SignalEvent& event) {
  f.Words(event.value);
  f.Fixed(event.signal, event.notify, event.tid);
}

// iovec.
struct GuestBuffer {
  Address base = 0;
  uint64_t size = 0;
};
inline void Describe(Fields& f, GuestBuffer& buffer) {
  f.Words(buffer.base, buffer.size);
}

// msghdr.
struct MessageHeader {
  Address name = 0;
  uint32_t name_size = 0;
  GuestPtr<GuestBuffer> buffers;
  uint64_t buffer_count = 0;
  Address control = 0;
  uint64_t control_size = 0;
  int32_t flags = 0;
};
inline void Describe(Fields& f, MessageHeader& header) {
  f.Words(header.name);
  f.Fixed(header.name_size);
  f.Words(header.buffers.address, header.buffer_count, header.control,
          header.control_size);
  f.Fixed(header.flags);
}

// The start of a robust_list_head.
struct RobustListHead {
  Address first = 0;
  int64_t futex_offset = 0;
  Address pending = 0;
};
inline void Describe(Fields& f, RobustListHead& head) {
  f.Words(head.first, head.futex_offset, head.pending);
}

// rlimit64, and the rlimit of the older calls.
inline void Describe(Fields& f, ResourceLimit& limit) {
  f.Fixed(limit.soft, limit.hard);
}
struct WordLimit : ResourceLimit {};
inline void Describe(Fields& f, WordLimit& limit) {
  f.Words(limit.soft, limit.hard);
}

// The start of a struct sysinfo.
struct SystemInfo {
  int64_t uptime = 0;
  std::array<uint64_t, 3> loads{};
  std::array<uint64_t, 6> memory{};
  uint16_t processes = 0;
};
inline void Describe(Fields& f, SystemInfo& info) {
  f.Words(info.uptime);
  for (uint64_t& load : info.loads) f.Words(load);
  for (uint64_t& amount : info.memory) f.Words(amount);
  f.Fixed(info.processes);
}

inline void Describe(Fields& f, tms& t) {
  f.Words(t.tms_utime, t.tms_stime, t.tms_cutime, t.tms_cstime);
}

inline void Describe(Fields& f, rusage& u) {
  Describe(f, u.ru_utime);
  Describe(f, u.ru_stime);
  f.Words(u.ru_maxrss, u.ru_ixrss, u.ru_idrss, u.ru_isrss, u.ru_minflt,
          u.ru_majflt, u.ru_nswap, u.ru_inblock, u.ru_oublock, u.ru_msgsnd,
          u.ru_msgrcv, u.ru_nsignals, u.ru_nvcsw, u.ru_nivcsw);
}

// Without the padding at its end.
inline void Describe(Fields& f, timex& t) {
  f.Fixed(t.modes);
  f.Words(t.offset, t.freq, t.maxerror, t.esterror);
  f.Fixed(t.status);
  f.Words(t.constant, t.precision, t.tolerance);
  Describe(f, t.time);
  f.Words(t.tick, t.ppsfreq, t.jitter);
  f.Fixed(t.shift);
  f.Words(t.stabil, t.jitcnt, t.calcnt, t.errcnt, t.stbcnt);
  f.Fixed(t.tai);
}

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_LAYOUTS_H_
