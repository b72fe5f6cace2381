// Waits that the host ends: for files, children and other processes.
//
// A thread that would block on the host blocks in the model instead, and its
// wait is checked after every system call of the others. So what one thread
// writes to a pipe wakes another at exactly that virtual instant.
//
// A wait is external if something outside the process can end it. Virtual time
// would outrun any such partner and expire every time-out, so while the cores
// are idle it is held to real time: always while a child process is alive, and
// otherwise for sim.io_patience after the last sign of life outside.

#ifndef RTSHIM_SHIM_SIMULATION_HOST_WAITS_H_
#define RTSHIM_SHIM_SIMULATION_HOST_WAITS_H_

#include <absl/functional/function_ref.h>
#include <poll.h>

#include <atomic>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "base/time.h"
#include "hal/core/core.h"
#include "osmodel/sched/task.h"
#include "shim/native/native_thread.h"

namespace rtshim {

// Who can end a wait.
enum class Partner : uint8_t {
  kThread,
  // A named object that this process made. Others could open it, which is
  // considered only when nothing else can happen.
  kMostLikelyThread,
  kOutside,
};

struct HostWait {
  // It is over when one of `files` is ready, or else when `probe` says so.
  std::span<const pollfd> files{};
  std::optional<absl::FunctionRef<bool()>> probe{};
  // The probe would also see what a thread is in the middle of doing.
  bool probe_sees_threads = false;
  Partner partner = Partner::kOutside;
  // Of the waits for one file, only the most urgent is ended at a time.
  bool exclusive = false;
  Wait wait{.kind = WaitKind::kInputOutput};
  Thread* thread = nullptr;
};

class Outside {
 public:
  explicit Outside(Duration patience);

  // From a host signal handler: call Attend() soon.
  static void RequestAttention() { attention_ = true; }
  static bool wants_attention() {
    return attention_.load(std::memory_order_relaxed);
  }
  void Attend();

  WakeReason Suspend(Thread& self, HostWait wait);
  bool has_external_waits() const { return external_waits_ > 0; }
  bool OutsideCouldEndWait() const;
  const HostWait* WaitOf(const Thread& thread) const;

  // Ends the waits that are over; returns whether there were any.
  bool Recheck(CoreId from) {
    return (!waits_.empty() || before_recheck_ != nullptr) &&
           WakeReady(from, /*idle=*/false);
  }
  // For files whose readiness the model decides.
  void set_before_recheck(void (*update)()) { before_recheck_ = update; }

  // Sleeps on the host for at most `limit`. True if that was cut short by a
  // signal or the end of a wait.
  bool Sleep(Duration limit);
  // For how much real time idle virtual time should still be held back.
  Duration Patience() const;
  void NoteSignOfLife();

  void NoteChild();
  // Only the forking thread lives on, with a parent for a relative.
  void BecomeChild();
  // Whether a parent or child may share memory and files with this process.
  bool HasRelatives() const { return forked_off_ || HasLiveChildren(); }
  Time forked_at() const { return forked_at_; }
  bool ever_had_relatives() const { return forked_off_ || had_children_; }

 private:
  bool WakeReady(CoreId from, bool idle);
  bool HasLiveChildren() const;

  static inline std::atomic<bool> attention_ = false;

  const Duration patience_;
  std::vector<HostWait*> waits_;
  std::atomic<int> external_waits_ = 0;
  std::vector<pollfd> polled_;
  void (*before_recheck_)() = nullptr;
  int64_t last_sign_of_life_ns_ = 0;
  Time forked_at_;
  bool had_children_ = false;
  bool forked_off_ = false;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_HOST_WAITS_H_
