// Which task gets a signal, and when.
//
// A signal for the process goes, as on Linux, to the first task if that does
// not block it, and otherwise to the others in rotation. If every task blocks
// it, it stays pending for whoever unblocks or awaits it first. A task takes
// its own signals before the process's, and lower numbers first.

#ifndef RTSHIM_OSMODEL_SIGNALS_SIGNALS_H_
#define RTSHIM_OSMODEL_SIGNALS_SIGNALS_H_

#include <cstddef>
#include <cstdint>
#include <optional>

#include "hal/core/core.h"
#include "osmodel/sched/dispatcher.h"
#include "osmodel/signals/signal_queue.h"
#include "osmodel/sched/task.h"

namespace rtshim {

class Signals {
 public:
  enum class Disposition : uint8_t { kCatch, kIgnore, kTerminate };
  enum class Outcome : uint8_t { kQueued, kDiscarded, kTerminates };

  explicit Signals(Kernel& kernel) : kernel_(kernel) {}

  // Ignoring a signal discards what is pending of it.
  void SetDisposition(int number, Disposition disposition);

  // To `task`, or to the process if that is null. `from` pays for a wake-up.
  Outcome Send(const Signal& signal, Task* task, CoreId from);
  // Removes the signal that `source` has queued for `task` or the process.
  void Withdraw(const SignalSource& source, Task* task);

  SignalSet Pending(const Task& task) const {
    return task.signals.pending() | shared_.pending();
  }
  size_t Queued(const Task& task) const {
    return task.signals.size() + shared_.size();
  }
  std::optional<Signal> Take(Task& task, SignalSet wanted);

  // Interrupts `task` if that uncovers a signal, and hands those of the process
  // that it now blocks to another task.
  void SetBlocked(Task& task, SignalSet blocked);

  // Forgets everything that is pending for the process.
  void Clear() { shared_ = SignalQueue(); }

 private:
  Task* ChooseReceiver(int number);

  Kernel& kernel_;
  SignalSet ignored_ = 0;
  SignalSet terminating_ = 0;
  SignalQueue shared_;
  size_t rotation_ = 0;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_SIGNALS_SIGNALS_H_
