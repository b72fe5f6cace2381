// The target's hardware, connected to the simulated process.
//
// It belongs to the process that was started. A child has none: it hears no
// interrupt, and its use of a device fails with a warning.

#ifndef RTSHIM_SHIM_SIMULATION_PLATFORM_H_
#define RTSHIM_SHIM_SIMULATION_PLATFORM_H_

#include <cstdint>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "hal/devices/board.h"
#include "osmodel/sched/interrupt_chain.h"
#include "shim/simulation/interrupt_end.h"
#include "shim/simulation/ending.h"
#include "shim/simulation/hardware.h"

namespace rtshim {

class DeviceFile;

class Platform final : public Hardware,
                       public BoardHost,
                       private InterruptListener {
 public:
  // Does nothing for a target without such hardware. The main thread must
  // have been started.
  static void Start();
  // Null if there is none.
  static Platform* Get();

  // Null in a child, and if the hardware could not be set up.
  Board* board() { return usable_ ? &*board_ : nullptr; }
  // The same, with a warning if it is null.
  Board* BoardToUse();
  InterruptEnd& interrupt(InterruptId id) { return interrupts_[id]; }
  std::vector<DeviceFile*>& files() { return files_; }

  // Leaves the backplane and writes the hardware's files. False, with a
  // message, if one could not be.
  bool Finish(const Ending& ending);
  const std::optional<Port::Figures>& backplane() const { return backplane_; }

  bool CopyProgramMemory(Direction direction, uint64_t address,
                         std::span<char> data) override;

 private:
  void Connect();

  std::optional<int64_t> Intercept(Thread& self) override;
  SignalHandler HandlerFor(const siginfo_t& fault,
                           const ucontext_t& frame) override;
  bool RunsInVain() override;
  std::string DescribeWait(const void* object) override;

  void StreamChanged(const DeviceSettings& device) override;
  void RunForeign(absl::FunctionRef<void()> work) override;
  void Warn(const std::string& message) override;
  void LimitStretches(Duration length) override;
  int64_t HostNanos() override;
  bool Attend() override;
  void Fail(const std::string& message) override;

  Task& NewKernelTask() override { return tasks_.emplace_back(); }
  void Deliver(InterruptId id, Time raised_at, CoreId from) override;

  std::optional<Board> board_;
  std::optional<InterruptChain> chain_;
  bool usable_ = false;
  std::deque<Thread> tasks_;
  std::deque<InterruptEnd> interrupts_;
  std::vector<DeviceFile*> files_;  // In the order of their opening.
  std::optional<Port::Figures> backplane_;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_PLATFORM_H_
