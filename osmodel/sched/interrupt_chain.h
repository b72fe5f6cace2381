// The way of an interrupt from the controller to the program.
//
//   source -> controller -> handler on a core -> interrupt task -> program
//
// A core takes an interrupt as soon as it is signalled, unless the OS has the
// core stalled: then when that is over, ahead of anything that was queued
// since. The handler stalls the core, which splits the running thread's delay
// at that exact instant. Handlers do not nest unless the target says so. Of
// several cores that could take an interrupt, an idle one does, and otherwise
// the lowest.
//
// The interrupt task, where there is one, is a SCHED_FIFO kernel thread like
// Linux's irq/N threads, and competes with the program's. Several interrupts
// may share one, which serves them in order of arrival. For each it remembers
// one further request.
//
// Whichever of the two is last tells the program, and pays for the wake-ups. A
// thread that this starts or signals on another core costs that core an
// inter-processor interrupt.

#ifndef RTSHIM_OSMODEL_SCHED_INTERRUPT_CHAIN_H_
#define RTSHIM_OSMODEL_SCHED_INTERRUPT_CHAIN_H_

#include <absl/functional/function_ref.h>

#include <cstdint>
#include <deque>
#include <utility>
#include <vector>

#include "hal/interrupts/interrupt_lines.h"
#include "osmodel/sched/dispatcher.h"

namespace rtshim {

class InterruptListener {
 public:
  virtual ~InterruptListener() = default;

  virtual void Deliver(InterruptId id, Time raised_at, CoreId from) = 0;
};

class InterruptChain : private Observer {
 public:
  InterruptChain(Dispatcher& dispatcher, Surroundings& around,
                 InterruptLines& lines, InterruptListener& listener);

  // Null unless the interrupt has a task of its own.
  const Task* TaskOf(InterruptId id) const;

 private:
  struct Handler {
    InterruptId id;
    Time raised_at;
    Duration left;  // While a more urgent one has preempted it.
  };

  struct CoreState {
    CoreState(InterruptChain& chain, CoreId core);

    std::vector<Handler> handlers;  // The last one is running.
    Alarm take;
    Alarm finish;
    Duration in_a_row;  // Spent in handlers without a pause.
    Time finished_at = Time::Never();
  };

  struct Line;

  struct InterruptTask final : KernelWork {
    InterruptTask(InterruptChain& chain, InterruptId owner);
    void Done() override { chain.FinishTask(*this); }

    InterruptChain& chain;
    Task task;
    const Duration entry;
    // With when each was raised. The first is being served.
    std::deque<std::pair<Line*, Time>> requests;
  };

  struct Line {
    Line(InterruptChain& chain, InterruptId id);

    const InterruptId id;
    const InterruptSettings& settings;
    int64_t& handled;
    Series& entry_latency;
    Series& handler_latency;
    Series* task_latency = nullptr;
    InterruptTask* server = nullptr;
    bool queued = false;  // Behind what its task is serving.
  };

  bool CanTake(CoreId core) const;
  void Poll();
  void Take(CoreId core);
  void FinishHandler(CoreId core);
  void StartTask(Line& line, Time raised_at, CoreId from);
  void FinishTask(InterruptTask& server);
  // Calls `wake`, and sees to the inter-processor interrupts that it causes.
  void WakeFrom(CoreId from, absl::FunctionRef<void()> wake);
  void StateChanged(const Task& task, TaskState before) override;
  Time FreeAt(CoreId core) const;

  Dispatcher& dispatcher_;
  Surroundings& around_;
  const GicSettings& gic_settings_;
  InterruptLines& interrupts_;
  Gic& gic_;
  InterruptListener& listener_;
  std::deque<CoreState> cores_;
  std::deque<InterruptTask> servers_;
  std::deque<Line> lines_;

  CoreId waking_from_ = kNoCore;
  Time woken_at_;
  std::vector<std::pair<const Task*, CoreId>> woken_;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_SCHED_INTERRUPT_CHAIN_H_
