#include "osmodel/signals/signals.h"

#include <bit>
#include <cstddef>
#include <optional>
#include <vector>

namespace rtshim {
namespace {

bool Wants(const Task& task, SignalSet bit) {
  return task.state != TaskState::kExited &&
         ((~task.blocked_signals | task.awaited_signals) & bit) != 0;
}

}  // namespace

void Signals::SetDisposition(int number, Disposition disposition) {
  const SignalSet bit = SignalBit(number);
  ignored_ &= ~bit;
  terminating_ &= ~bit;
  if (disposition == Disposition::kTerminate) terminating_ |= bit;
  if (disposition != Disposition::kIgnore) return;
  ignored_ |= bit;
  while (shared_.Take(bit).has_value()) {
  }
  for (Task* task : kernel_.tasks()) {
    while (task->signals.Take(bit).has_value()) {
    }
  }
}

Task* Signals::ChooseReceiver(int number) {
  const std::vector<Task*>& tasks = kernel_.tasks();
  if (Wants(*tasks.front(), SignalBit(number))) return tasks.front();
  for (size_t tried = 0; tried < tasks.size(); ++tried) {
    Task* task = tasks[rotation_];
    if (Wants(*task, SignalBit(number))) return task;
    rotation_ = (rotation_ + 1) % tasks.size();
  }
  return nullptr;
}

Signals::Outcome Signals::Send(const Signal& signal, Task* task, CoreId from) {
  const SignalSet bit = SignalBit(signal.number);
  Task* receiver = task != nullptr ? task : ChooseReceiver(signal.number);
  if (receiver != nullptr && !Wants(*receiver, bit)) receiver = nullptr;
  if (receiver != nullptr &&
      ((receiver->blocked_signals | receiver->awaited_signals) & bit) == 0) {
    if ((ignored_ & bit) != 0) return Outcome::kDiscarded;
    if ((terminating_ & bit) != 0) return Outcome::kTerminates;
  }
  (task != nullptr ? task->signals : shared_).Add(signal);
  if (receiver != nullptr) kernel_.Interrupt(*receiver, from);
  return Outcome::kQueued;
}

void Signals::Withdraw(const SignalSource& source, Task* task) {
  (task != nullptr ? task->signals : shared_).Withdraw(source);
}

std::optional<Signal> Signals::Take(Task& task, SignalSet wanted) {
  std::optional<Signal> signal = task.signals.Take(wanted);
  return signal.has_value() ? signal : shared_.Take(wanted);
}

void Signals::SetBlocked(Task& task, SignalSet blocked) {
  SignalSet orphaned = shared_.pending() & blocked & ~task.blocked_signals;
  task.blocked_signals = blocked;
  if ((Pending(task) & ~blocked) != 0) kernel_.Interrupt(task, task.core);
  for (; orphaned != 0; orphaned &= orphaned - 1) {
    Task* other = ChooseReceiver(std::countr_zero(orphaned) + 1);
    if (other != nullptr) kernel_.Interrupt(*other, task.core);
  }
}

}  // namespace rtshim
