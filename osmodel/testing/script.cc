#include "osmodel/testing/script.h"

#include <algorithm>

#include "osmodel/signals/delivery.h"

namespace rtshim {

Actor::Actor(Bench& bench, Thread& thread, Body body)
    : Caller(bench.kernel(), bench.process(), thread),
      host_thread_([this, body = std::move(body)] { Live(body); }) {}

Actor::~Actor() {
  dismissed_ = true;
  go_.release();
  host_thread_.join();
}

void Actor::Live(const Body& body) {
  go_.acquire();
  try {
    if (!dismissed_) body(*this);
  } catch (const Unwinding&) {
    cancelled = true;
  }
  if (dismissed_) return;
  if (thread().pacing != nullptr) thread().pacing->End(/*exits=*/true);
  if (thread().is_alive()) kernel().Exit(thread());
  paused_.release();
}

void Actor::Resume() {
  go_.release();
  paused_.acquire();
}

void Actor::AwaitTurn() {
  paused_.release();
  go_.acquire();
  if (dismissed_) Unwind();
}

void Actor::Work(Duration length) {
  ++thread().calls;
  do {
    kernel().Dispatch();
    AwaitCore();
    if (thread().interrupted) DeliverSignals(*this);
    thread().owes_user_code = true;
    kernel().Charge(thread(), length);
    AwaitTurn();
    thread().owes_user_code = false;
    length = std::exchange(thread().owed, Duration());
  } while (thread().interrupted);
}

void Actor::SleepUntil(Time time) {
  if (time > now()) Suspend({.timeout = {time}});
}

void Actor::CallHandler(HandlerCall& call) {
  handled.emplace_back(call.signal, thread().blocked_signals);
}

void Actor::Unwind() { throw Unwinding(); }

// No other process can end the wait.
WakeReason Actor::SuspendUntil(absl::FunctionRef<bool()> /*is_over*/,
                               Partner /*partner*/, const Wait& wait) {
  return Suspend(wait);
}

void Actor::EndInDeadlock(const std::vector<const Task*>& cycle) {
  deadlock = cycle;
}

Actor& Script::Add(int priority, Time start, Actor::Body body) {
  return actors_.emplace_back(*this, Start(priority),
                              [start, body = std::move(body)](Actor& self) {
                                self.SleepUntil(start);
                                body(self);
                              });
}

void Script::Run() {
  kernel().set_limit(AtMs(1000));
  while (kernel().now() < kernel().limit()) {
    if (const Task* task = kernel().Advance()) {
      const auto actor = std::ranges::find(
          actors_, task,
          [](const Actor& one) -> const Task* { return &one.thread(); });
      if (actor != actors_.end()) {
        actor->Resume();
      } else {
        kernel().Exit(*kernel().tasks()[task->id]);
      }
    } else {
      kernel().Idle();
    }
  }
}

}  // namespace rtshim
