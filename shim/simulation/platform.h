// The target's hardware, connected to the simulated process.
//
// It belongs to the process that was started. A child has none: it hears no
// interrupt, and its use of a device fails with a warning.

#ifndef RTSHIM_SHIM_SIMULATION_PLATFORM_H_
#define RTSHIM_SHIM_SIMULATION_PLATFORM_H_

#include <absl/functional/function_ref.h>

#include <cstdint>
#include <deque>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "base/host/clock.h"
#include "hal/devices/board.h"
#include "osmodel/sched/interrupt_chain.h"
#include "osmodel/signals/interrupt_end.h"
#include "shim/simulation/ending.h"
#include "shim/simulation/host_waits.h"
#include "shim/simulation/spins.h"

namespace rtshim {

// An open file through which the program reaches the hardware.
class HardwareFile {
 public:
  const std::string& path() const { return path_; }
  // Null for /dev/mem, and for an interrupt without one.
  Device* device() const { return device_; }
  // The one that ends its waits, or -1.
  InterruptId interrupt() const { return interrupt_; }
  WaitKey key() const { return key_; }

  // It may have become ready. `from` pays for the wake-ups; with kNoCore, each
  // thread's own core does.
  virtual void Changed(CoreId from) = 0;
  virtual bool HasWaiters() const = 0;

 protected:
  HardwareFile(std::string path, Device* device, InterruptId interrupt)
      : path_(std::move(path)), device_(device), interrupt_(interrupt) {}
  ~HardwareFile() = default;

 private:
  friend class Platform;

  const std::string path_;
  Device* const device_;
  const InterruptId interrupt_;
  WaitKey key_;
};

class Platform final : public BoardHost, private InterruptListener {
 public:
  Platform(const Target& target, Kernel& kernel, Process& process,
           Executor& executor, Meter& meter, Spins& spins,
           HostWaits& host_waits)
      : target_(target),
        kernel_(kernel),
        process_(process),
        executor_(executor),
        meter_(meter),
        spins_(spins),
        host_waits_(host_waits) {}

  // Makes the board. The main thread must have been started.
  void Connect();
  // This is the child of a fork.
  void Disconnect();

  const HardwareSettings& settings() const { return target_.hardware; }
  // Null in a child, and if the hardware could not be set up.
  Board* board() { return usable_ ? &*board_ : nullptr; }
  // The same, with a warning if it is null.
  Board* BoardToUse();
  InterruptEnd& interrupt(InterruptId id) { return interrupts_[id]; }
  // Of its UIO file.
  std::string InterruptPath(InterruptId id) const;

  // Gives the file its key.
  void Add(HardwareFile& file);
  void Remove(HardwareFile& file) { std::erase(files_, &file); }

  // With every core idle: whether all the events to come are the hardware's,
  // and none of them can wake a thread.
  bool RunsInVain();
  // Empty unless `object` is a device's file.
  std::string DescribeWait(WaitKey object);

  // Leaves the backplane and writes the hardware's files.
  Status Finish(const Ending& ending);
  const std::optional<Port::Figures>& backplane() const { return backplane_; }

  bool CopyProgramMemory(Direction direction, uint64_t address,
                         std::span<char> data) override;

 private:
  bool CanCome(const HardwareFile& file) const {
    return file.interrupt() < 0 || interrupts_[file.interrupt()].CanCome();
  }

  void StreamChanged(const DeviceSettings& device) override;
  void RunForeign(absl::FunctionRef<void()> work) override {
    executor_.RunForeign(work);
  }
  void Warn(const std::string& message) override {
    process_.host().Warn(message);
  }
  void Fail(const std::string& message) override {
    process_.host().Fail(message);
  }
  void LimitStretches(Duration length) override {
    meter_.LimitStretches(length);
  }
  int64_t HostNanos() override { return host::MonotonicNanos(); }
  bool Attend() override { return host_waits_.Attend(); }
  void Deliver(InterruptId id, Time raised_at, CoreId from) override;

  const Target& target_;
  Kernel& kernel_;
  Process& process_;
  Executor& executor_;
  Meter& meter_;
  Spins& spins_;
  HostWaits& host_waits_;

  std::optional<Board> board_;
  std::optional<InterruptChain> chain_;
  bool usable_ = false;
  std::deque<InterruptEnd> interrupts_;
  std::vector<HardwareFile*> files_;  // In the order of their opening.
  std::optional<Port::Figures> backplane_;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_PLATFORM_H_
