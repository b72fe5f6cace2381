// The signals of one process: their actions, and which thread gets each.
//
// A signal for the process goes, as on Linux, to the first thread if that does
// not block it, and otherwise to the others in rotation. If every thread blocks
// it, it stays pending for whoever unblocks or awaits it first. A thread takes
// its own signals before the process's, and lower numbers first.

#ifndef RTSHIM_OSMODEL_SIGNALS_SIGNALS_H_
#define RTSHIM_OSMODEL_SIGNALS_SIGNALS_H_

#include <array>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <optional>

#include "hal/core/core.h"
#include "osmodel/process/process_host.h"
#include "osmodel/process/thread.h"
#include "osmodel/sched/dispatcher.h"
#include "osmodel/signals/signal.h"
#include "osmodel/signals/signal_queue.h"

namespace rtshim {

class Signals {
 public:
  enum class Outcome : uint8_t { kQueued, kDiscarded, kActsByDefault };

  Signals(Dispatcher& dispatcher, std::deque<Thread>& threads,
          ProcessHost& host)
      : dispatcher_(dispatcher), threads_(threads), host_(host) {}

  const SignalAction& action(int number) const { return actions_[number]; }
  bool CatchesAny() const;
  // Ignoring a signal discards what is pending of it, on core `from`.
  void SetAction(int number, SignalAction action, CoreId from);
  // What a signal without a handler does: nothing, stop or end the process.
  void ActWithoutHandler(int number);

  // To `thread`, or to the process if that is null. `from` pays for a wake-up.
  // False if it was not queued.
  bool Send(const Signal& signal, Thread* thread, CoreId from);
  // The same without the default action, and without telling the host.
  Outcome Queue(const Signal& signal, Thread* thread, CoreId from);
  // Removes the signal that `source` has queued for `thread` or the process.
  void Withdraw(const SignalSource& source, Thread* thread);
  // Forgets everything that is pending for the process and for `thread`.
  void Clear(Thread& thread) { shared_ = thread.signals = SignalQueue(); }

  SignalSet Pending(const Thread& thread) const {
    return thread.signals.pending() | shared_.pending();
  }
  bool IsFull(const Thread& thread) const;
  std::optional<Signal> Take(Thread& thread, SignalSet wanted);
  // Signals without a handler take their effect now, and the thread's
  // interruption is forgotten if nothing else is pending.
  bool HasHandlerToRun(Thread& thread);
  // Whether a handler can take a fault of `thread`, which otherwise is fatal.
  bool CatchesFault(const Thread& thread, int number) const {
    return actions_[number].is_caught() &&
           (thread.blocked_signals & SignalBit(number)) == 0;
  }

  // Interrupts `thread` if that uncovers a signal, and hands those of the
  // process that it now blocks to another thread.
  void SetBlocked(Thread& thread, SignalSet blocked);
  // The same until a handler has run, or until RestoreMask().
  void ReplaceMask(Thread& thread, SignalSet blocked);
  void RestoreMask(Thread& thread);

 private:
  bool IsIgnored(int number) const;
  Thread* ChooseReceiver(int number);

  Dispatcher& dispatcher_;
  std::deque<Thread>& threads_;
  ProcessHost& host_;
  SignalQueue shared_;
  size_t rotation_ = 0;
  std::array<SignalAction, kLastSignal + 1> actions_{};
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_SIGNALS_SIGNALS_H_
