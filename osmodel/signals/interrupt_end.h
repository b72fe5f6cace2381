// The program's end of one interrupt: the count that its UIO file gives, and
// its signal.
//
// A real driver sends no signal before the program has asked for it. So one
// that the program neither handles nor blocks is counted as unheard, and does
// not end the process.

#ifndef RTSHIM_OSMODEL_SIGNALS_INTERRUPT_END_H_
#define RTSHIM_OSMODEL_SIGNALS_INTERRUPT_END_H_

#include <cstdint>
#include <string>

#include "hal/interrupts/interrupt_lines.h"
#include "osmodel/process/caller.h"

namespace rtshim {

class InterruptEnd final : private SignalSource {
 public:
  InterruptEnd(Process& process, InterruptLines& lines, InterruptId id,
               const InterruptSettings& settings);

  const InterruptSettings& settings() const { return settings_; }

  void Deliver(Time raised_at, CoreId from);
  uint32_t count() const { return count_; }

  // A thread has seen the latest delivery, and overlooked `missed` before it.
  void NoteSeen(uint32_t missed);
  // What `count` deliveries up to one raised then release. Nothing if a device
  // asked for it: that is more likely an answer within a job.
  Expiry ExpiryOf(Time raised_at, int64_t count) const;
  Time raised_at() const { return raised_at_; }

  // Whether it is unmasked, or on its way already.
  bool CanCome() const;
  bool SignalCouldWakeThread() const;
  void WarnIfUnheard() const;

 private:
  void SendSignal(CoreId from);
  // False if no live thread has the name that the target asks for.
  bool FindReceiver();
  bool IsExpected() const;
  void Taken(Signal& signal, CoreId taker) override;

  Process& process_;
  InterruptLines& lines_;
  const InterruptId id_;
  const InterruptSettings& settings_;
  Series& latency_;
  uint32_t count_ = 0;
  Time raised_at_;

  Thread* receiver_ = nullptr;
  std::string receiver_name_;
  int queued_ = 0;
  bool heard_ = false;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_SIGNALS_INTERRUPT_END_H_
