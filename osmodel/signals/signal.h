// Signals and what a process does about them. The numbers and flags are
// Linux's, which all of its targets here share.

#ifndef RTSHIM_OSMODEL_SIGNALS_SIGNAL_H_
#define RTSHIM_OSMODEL_SIGNALS_SIGNAL_H_

#include <array>
#include <cstdint>
#include <optional>

#include "base/time.h"
#include "hal/core/core.h"
#include "osmodel/jobs/aim.h"
#include "osmodel/sched/wait_key.h"

namespace rtshim {

inline constexpr int kHangUpSignal = 1;
inline constexpr int kInterruptSignal = 2;
inline constexpr int kKillSignal = 9;
inline constexpr int kAlarmSignal = 14;
inline constexpr int kTerminateSignal = 15;
inline constexpr int kChildSignal = 17;
inline constexpr int kContinueSignal = 18;
inline constexpr int kStopSignal = 19;
inline constexpr int kTerminalStopSignal = 20;
inline constexpr int kTerminalInputSignal = 21;
inline constexpr int kTerminalOutputSignal = 22;
inline constexpr int kUrgentSignal = 23;
inline constexpr int kVirtualAlarmSignal = 26;
inline constexpr int kProfileSignal = 27;
inline constexpr int kWindowSignal = 28;
inline constexpr int kFirstRealTimeSignal = 32;
// libc keeps this one for itself, and sends it to a thread that it cancels.
inline constexpr int kCancelSignal = kFirstRealTimeSignal;
inline constexpr int kLastSignal = 64;

// Bit n - 1 stands for signal n.
using SignalSet = uint64_t;

constexpr SignalSet SignalBit(int number) {
  return SignalSet{1} << (number - 1);
}

inline constexpr SignalSet kUnblockable =
    SignalBit(kKillSignal) | SignalBit(kStopSignal);
inline constexpr SignalSet kTerminalStops = SignalBit(kTerminalStopSignal) |
                                            SignalBit(kTerminalInputSignal) |
                                            SignalBit(kTerminalOutputSignal);

struct Signal;

// Something that has at most one signal queued at a time, such as a timer.
class SignalSource {
 public:
  virtual ~SignalSource() = default;

  // Its signal leaves the queue for core `taker`, and may be completed first.
  virtual void Taken(Signal& signal, CoreId taker) = 0;
};

struct Signal {
  // Values of `code`.
  enum : int {
    kToThread = -6,
    kFromTimer = -2,
    kQueued = -1,
    kFromUser = 0,
    kFromKernel = 0x80,
  };

  struct Details {
    int32_t origin = 0;  // The sender's pid, or the timer's id.
    int32_t extra = 0;   // The sender's uid, or the timer's overruns.
    uint64_t value = 0;
    std::array<uint64_t, 2> rest{};  // The model only passes these on.
  };

  int number = 0;
  int code = 0;
  Details details{};
  SignalSource* source = nullptr;
  // Set by a source whose signals release jobs.
  Expiry expiry{};
  bool was_for_thread = false;  // Set when it is taken.
};

struct SignalAction {
  // Values of `handler`.
  enum : Address { kDefault = 0, kIgnore = 1 };
  // Bits of `flags`.
  enum : uint64_t {
    kOnAlternateStack = 0x0800'0000,
    kRestarts = 0x1000'0000,
    kNests = 0x4000'0000,
    kOnce = 0x8000'0000,
  };

  bool is_caught() const {
    return static_cast<int64_t>(handler) > int{kIgnore};
  }
  bool has(uint64_t flag) const { return (flags & flag) != 0; }

  Address handler = kDefault;
  uint64_t flags = 0;
  Address restorer = 0;
  SignalSet mask = 0;
};

struct AlternateStack {
  bool Holds(Address stack_pointer) const {
    return stack_pointer > base && stack_pointer <= base + size;
  }
  // Where the frame of a handler begins, unless it stays on the thread's stack.
  std::optional<Address> TopFor(const SignalAction& action,
                                Address stack_pointer) const {
    if (!action.has(SignalAction::kOnAlternateStack) || size == 0 ||
        Holds(stack_pointer)) {
      return std::nullopt;
    }
    return base + size;
  }

  Address base = 0;
  uint64_t size = 0;  // Zero if there is none.
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_SIGNALS_SIGNAL_H_
