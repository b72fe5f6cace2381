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

#include "shim/simulation/executor.h"
#include "shim/simulation/messages.h"
#include "shim/simulation/meter.h"
#include "shim/simulation/signal_mailbox.h"

namespace rtshim {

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

// A file whose readiness the model decides, without telling when it changes.
class PolledFile {
 public:
  // Lets the host see whether it is ready.
  virtual void UpdateReadiness() = 0;

 protected:
  ~PolledFile() = default;
};

class HostWaits {
 public:
  HostWaits(const SimSettings& sim, Kernel& kernel, Process& process,
            Executor& executor, Meter& meter, Messages& messages)
      : hold_after_sign_of_life_(sim.io_patience),
        kernel_(kernel),
        process_(process),
        executor_(executor),
        meter_(meter),
        messages_(messages) {}

  // These two are for the host's signal handlers. Attend() should follow soon.
  void RequestAttention() { attention_ = true; }
  void KeepSignal(const Signal& signal) {
    mailbox_.Put(signal);
    RequestAttention();
  }
  bool has_signals() const { return !mailbox_.empty(); }
  // Sends them on through the model. Returns whether there were any.
  bool ForwardSignals();
  // Returns whether anything had asked for attention.
  bool Attend() {
    if (!attention_.load(std::memory_order_relaxed)) return false;
    LookOutside();
    return true;
  }

  WakeReason Suspend(Caller& self, HostWait wait);
  bool has_external_waits() const { return external_waits_ > 0; }
  bool OutsideCouldEndWait() const;
  const HostWait* WaitOf(const Task& task) const;

  // Ends the waits that are over; returns whether there were any.
  bool Recheck(CoreId from) {
    return (!waits_.empty() || !polled_files_.empty()) &&
           WakeReady(from, /*idle=*/false);
  }
  std::vector<PolledFile*>& polled_files() { return polled_files_; }

  // Sleeps on the host for at most `limit`. True if that was cut short by a
  // signal or the end of a wait.
  bool Sleep(Duration limit);
  // For how much real time idle virtual time should still be held back.
  Duration HoldLeft() const;

  void NoteChild();
  // Only the forking thread lives on, with a parent for a relative.
  void BecomeChild();
  // Whether a parent or child may share memory and files with this process.
  bool HasRelatives() const { return forked_off_ || HasLiveChildren(); }
  Time forked_at() const { return forked_at_; }
  bool ever_had_relatives() const { return forked_off_ || had_children_; }

 private:
  void LookOutside();
  void NoteSignOfLife();
  bool WakeReady(CoreId from, bool idle);
  bool HasLiveChildren() const;

  const Duration hold_after_sign_of_life_;
  Kernel& kernel_;
  Process& process_;
  Executor& executor_;
  Meter& meter_;
  Messages& messages_;

  std::atomic<bool> attention_ = false;
  std::vector<HostWait*> waits_;
  std::atomic<int> external_waits_ = 0;
  std::vector<pollfd> polled_;
  std::vector<PolledFile*> polled_files_;
  int64_t last_sign_of_life_ns_ = 0;
  Time forked_at_;
  bool had_children_ = false;
  bool forked_off_ = false;
  SignalMailbox mailbox_;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_HOST_WAITS_H_
