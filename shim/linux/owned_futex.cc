// Futexes whose word names their owner: inheriting and robust ones.

#include <linux/futex.h>

#include <atomic>
#include <cstdint>

#include "shim/simulation/delivery.h"
#include "shim/simulation/ending.h"
#include "shim/simulation/waiting.h"
#include "shim/linux/dispatch.h"
#include "shim/linux/futex.h"

namespace rtshim {
namespace {

int OwnerOf(uint32_t value) { return static_cast<int>(value & FUTEX_TID_MASK); }

// To the most urgent waiter, if there is one. `flags` stay in the word.
void HandOver(uint32_t* word, uint32_t flags, CoreId from) {
  Kernel& kernel = TheKernel();
  WaitQueue* queue = kernel.wait_table().Find(word);
  if (queue == nullptr) {
    *word = flags;
    return;
  }
  Thread& heir = AsThread(*queue->waiters.top());
  *word = flags | FUTEX_WAITERS | heir.tid;
  kernel.Wake(heir, WakeReason::kWoken, from);
  if (!queue->waiters.empty()) kernel.SetOwner(*queue, &heir);
}

}  // namespace

int64_t LockInheritingFutex(Thread& self, uint32_t* word, Timeout timeout,
                            bool wait) {
  std::atomic_ref state(*word);
  for (;;) {
    uint32_t value = state.load();
    if (OwnerOf(value) == self.tid) return -EDEADLK;
    if (OwnerOf(value) == 0) {
      if (state.compare_exchange_strong(value, value | self.tid)) return 0;
      continue;
    }
    if (!wait) return -EAGAIN;
    Thread* owner = TheProcess().ThreadByTid(OwnerOf(value));
    if (owner == nullptr && TheProcess().SharedMappingAt(word) != nullptr) {
      Fail(
          "another process holds a process-shared mutex with priority "
          "inheritance, and each process is a simulation of its own; use "
          "threads, or a mutex without that protocol");
    }
    if (owner == nullptr || owner->state == TaskState::kExited) return -ESRCH;
    state |= FUTEX_WAITERS;
    const Waited waited = WaitFor(self, {.object = word,
                                         .kind = WaitKind::kMutex,
                                         .timeout = timeout,
                                         .owner = owner,
                                         .lends_priority = true});
    if (OwnerOf(state) == self.tid) return 0;
    if (waited == Waited::kTimedOut) return -ETIMEDOUT;
    // Linux never lets this call fail with EINTR.
    if (waited == Waited::kSignalled) DeliverSignals(self);
  }
}

int64_t UnlockInheritingFutex(Thread& self, uint32_t* word) {
  if (OwnerOf(*word) != self.tid) return -EPERM;
  Stall(self, Costs().futex_wake + Costs().inheritance);
  HandOver(word, 0, self.core);
  return 0;
}

void AbandonRobustFutexes(Thread& dying) {
  auto* head = static_cast<robust_list_head*>(dying.robust_list);
  if (head == nullptr) return;
  // The lowest bit of a link says that it leads to an inheriting futex.
  int64_t link = host::ToRegister(head->list.next);
  for (int left = ROBUST_LIST_LIMIT; left > 0; --left) {
    const auto* entry = host::FromRegister<robust_list*>(link & -2);
    if (entry == &head->list || entry == nullptr) return;
    auto* word =
        host::FromRegister<uint32_t*>((link & -2) + head->futex_offset);
    const bool inherits = (link & 1) != 0;
    link = host::ToRegister(entry->next);
    if (OwnerOf(*word) != dying.tid) continue;
    if (inherits) {
      HandOver(word, FUTEX_OWNER_DIED, dying.core);
    } else {
      *word = (*word & FUTEX_WAITERS) | FUTEX_OWNER_DIED;
      WakeWaiters(dying, word, 1);
    }
  }
}

}  // namespace rtshim
