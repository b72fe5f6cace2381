#include "osmodel/sync/futex.h"

#include <algorithm>
#include <array>
#include <atomic>

#include "osmodel/jobs/events.h"
#include "osmodel/signals/delivery.h"

namespace rtshim {
namespace {

int OwnerOf(uint32_t value) {
  return static_cast<int>(value & kFutexOwnerMask);
}

// libc's joins and robust mutexes show by their word whom they wait for.
ObjectWait Describe(Process& process, WaitKey word, uint32_t value) {
  Thread* thread = process.ThreadByTid(OwnerOf(value));
  if (thread != nullptr && process.KeyOf(thread->clear_tid) == word) {
    return {.object = word, .kind = WaitKind::kJoin, .owner = thread};
  }
  if (thread != nullptr && (value & kFutexHasWaiters) != 0) {
    return {.object = word, .kind = WaitKind::kMutex, .owner = thread};
  }
  return {.object = word, .kind = WaitKind::kFutex};
}

// Leaves `flags` in the word, with the heir if there is one.
void PassOn(Kernel& kernel, FutexWord word, uint32_t flags, CoreId from) {
  const Task* heir = kernel.HandOver(word.key, from);
  word.state =
      heir != nullptr ? flags | kFutexHasWaiters | AsThread(*heir).tid : flags;
}

// Changes `word` as `code` says; returns how its old value compares.
bool Operate(uint32_t& word, uint32_t code) {
  enum : uint8_t { kSet, kAdd, kOr, kAndNot };
  int32_t operand = static_cast<int32_t>(code << 8) >> 20;
  const int32_t limit = static_cast<int32_t>(code << 20) >> 20;
  if (code >> 31 != 0) operand = 1 << (operand & 31);
  std::atomic_ref value(reinterpret_cast<int32_t&>(word));
  int32_t old = 0;
  switch (code >> 28 & 7) {
    case kSet:
      old = value.exchange(operand);
      break;
    case kAdd:
      old = value.fetch_add(operand);
      break;
    case kOr:
      old = value.fetch_or(operand);
      break;
    case kAndNot:
      old = value.fetch_and(~operand);
      break;
    default:
      old = value.fetch_xor(operand);
  }
  // In the order of FUTEX_OP_CMP_EQ and the rest.
  const std::array<bool, 8> outcomes = {old == limit,  old != limit,
                                        (old < limit), old <= limit,
                                        (old > limit), old >= limit};
  return outcomes[code >> 24 & 7];
}

}  // namespace

Error WaitWhile(Caller& self, FutexWord word, uint32_t expected,
                Timeout timeout, uint32_t channels) {
  ObjectWait wait = Describe(self.process(), word.key, expected);
  wait.timeout = timeout;
  wait.channels = channels;
  // Locks mark a contended word with 2.
  const bool is_for_event = wait.kind == WaitKind::kFutex &&
                            (expected != 2 || !timeout.time.is_never());
  const PlaceId loop = PlaceOf(word.key);
  while (word.state == expected) {
    std::optional<EventWait> event;
    if (is_for_event) event.emplace(self, loop, timeout);
    switch (self.WaitOnWord(word.state, expected, wait)) {
      case Waited::kWoken:
        // A semaphore that libc serves has its own events.
        if (event && !self.thread().in_libc_semaphore) NoteWoken(self, loop);
        return Error::kNone;
      case Waited::kTimedOut:
        if (event) event->TimedOut();
        return Error::kTimedOut;
      case Waited::kSignalled:
        return timeout.time.is_never() ? Error::kRestart : Error::kInterrupted;
      default:
        break;
    }
  }
  self.PayForSystemCall();
  return Error::kTryAgain;
}

int WakeFutex(Caller& self, WaitKey word, int count, uint32_t channels) {
  NoteWaking(self);
  const int woken = self.Wake(word, count, channels);
  if (woken == 0) self.PayOnReturn(self.costs().futex_wake);
  return woken;
}

int OperateAndWake(Caller& self, WaitKey first, int first_count,
                   FutexWord second, int second_count, uint32_t code) {
  const bool both = Operate(second.state, code);
  const int woken = self.Wake(first, first_count);
  return woken + (both ? self.Wake(second.key, second_count) : 0);
}

int RequeueFutex(Caller& self, WaitKey from, int to_wake, int to_move,
                 WaitKey to) {
  Kernel& kernel = self.kernel();
  const int woken = self.Wake(from, to_wake);
  WaitQueue* queue = kernel.wait_table().Find(from);
  if (queue == nullptr) return woken;
  const int moved = std::min(to_move, static_cast<int>(queue->waiters.size()));
  WaitQueue& destination = kernel.wait_table().At(to);
  for (int i = 0; i < moved; ++i) {
    kernel.MoveWaiter(*queue->waiters.top(), destination);
  }
  return woken + moved;
}

Error LockInheritingFutex(Caller& self, FutexWord word,
                          std::optional<Timeout> timeout) {
  Process& process = self.process();
  std::atomic_ref state(word.state);
  for (;;) {
    uint32_t value = state.load();
    if (OwnerOf(value) == self.tid()) return Error::kDeadlock;
    if (OwnerOf(value) == 0) {
      if (state.compare_exchange_strong(value, value | self.tid())) {
        return Error::kNone;
      }
      continue;
    }
    if (!timeout) return Error::kTryAgain;
    Thread* owner = process.ThreadByTid(OwnerOf(value));
    if (owner == nullptr &&
        process.shared_mappings().At(word.key.offset()) != nullptr) {
      process.host().Fail(
          "another process holds a process-shared mutex with priority "
          "inheritance, and each process is a simulation of its own; use "
          "threads, or a mutex without that protocol");
    }
    if (owner == nullptr || !owner->is_alive()) return Error::kNoSuchThread;
    state |= kFutexHasWaiters;
    const Waited waited = self.WaitFor({.object = word.key,
                                        .kind = WaitKind::kMutex,
                                        .timeout = *timeout,
                                        .owner = owner,
                                        .lends_priority = true});
    if (OwnerOf(state) == self.tid()) return Error::kNone;
    if (waited == Waited::kTimedOut) return Error::kTimedOut;
    // Linux never lets a signal make this call fail.
    if (waited == Waited::kSignalled) DeliverSignals(self);
  }
}

Error UnlockInheritingFutex(Caller& self, FutexWord word) {
  if (OwnerOf(word.state) != self.tid()) return Error::kNotPermitted;
  self.PayBeforeSwitch(self.costs().futex_wake + self.costs().inheritance);
  PassOn(self.kernel(), word, 0, self.core());
  return Error::kNone;
}

void AbandonFutexes(Kernel& kernel, const Thread& dying,
                    std::span<const RobustFutex> futexes) {
  for (const auto& [word, inherits] : futexes) {
    if (OwnerOf(word.state) != dying.tid) continue;
    if (inherits) {
      PassOn(kernel, word, kFutexOwnerDied, dying.core);
    } else {
      word.state = (word.state & kFutexHasWaiters) | kFutexOwnerDied;
      kernel.WakeWaiters(word.key, 1, dying.core);
    }
  }
}

}  // namespace rtshim
