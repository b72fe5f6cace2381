#include "shim/posix/libc_layout.h"

#include <absl/strings/str_cat.h>
#include <gnu/libc-version.h>
#include <semaphore.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstddef>
#include <cstring>
#include <ctime>
#include <span>
#include <utility>

#include "osmodel/sync/barrier.h"

namespace rtshim {
namespace {

using ConditionWords =
    std::array<uint32_t, sizeof(pthread_cond_t) / sizeof(uint32_t)>;

constinit size_t condition_flags_index = 0;

template <typename Prefix, typename Object>
Prefix StartOf(const Object& object) {
  Prefix prefix;
  std::memcpy(&prefix, &object, sizeof(prefix));
  return prefix;
}

pthread_mutex_t MakeMutex(int (*set)(pthread_mutexattr_t*, int), int value) {
  pthread_mutexattr_t attributes;
  pthread_mutexattr_init(&attributes);
  set(&attributes, value);
  pthread_mutex_t mutex{};
  pthread_mutex_init(&mutex, &attributes);
  return mutex;
}

bool KnowsMutexes() {
  pthread_mutex_t recursive =
      MakeMutex(pthread_mutexattr_settype, PTHREAD_MUTEX_RECURSIVE);
  pthread_mutex_t checking =
      MakeMutex(pthread_mutexattr_settype, PTHREAD_MUTEX_ERRORCHECK);
  pthread_mutex_t inheriting =
      MakeMutex(pthread_mutexattr_setprotocol, PTHREAD_PRIO_INHERIT);
  const pthread_mutex_t robust =
      MakeMutex(pthread_mutexattr_setrobust, PTHREAD_MUTEX_ROBUST);

  // Letting libc make this one would spare the program two system calls later.
  constexpr int kCeiling = 77;
  MutexState state{};
  state.ceiling = kCeiling;
  state.users = 1;
  pthread_mutex_t protecting{};
  std::memcpy(&protecting, &state, sizeof(state));
  protecting.__data.__kind = libc::kHasCeiling;
  int ceiling = 0;
  pthread_mutex_getprioceiling(&protecting, &ceiling);

  return libc::ViewOf(&recursive, {}).type == Mutex::Type::kRecursive &&
         libc::ViewOf(&checking, {}).type == Mutex::Type::kErrorChecking &&
         libc::ViewOf(&inheriting, {}).protocol ==
             Mutex::Protocol::kInheritance &&
         libc::IsRobust(&robust) && !libc::IsRobust(&inheriting) &&
         ceiling == kCeiling && pthread_mutex_destroy(&protecting) == EBUSY &&
         pthread_mutex_destroy(&recursive) == 0 && libc::IsRobust(&recursive);
}

// The model's count takes the first word, so the flags must be in another.
bool FindsConditionFlags() {
  pthread_condattr_t attributes;
  pthread_condattr_init(&attributes);
  pthread_condattr_setclock(&attributes, CLOCK_MONOTONIC);
  pthread_cond_t condition;
  pthread_cond_init(&condition, &attributes);
  const auto words = StartOf<ConditionWords>(condition);
  condition_flags_index =
      std::ranges::find(words, libc::kMonotonicCondition) - words.begin();
  if (condition_flags_index == 0 || condition_flags_index == words.size() ||
      std::ranges::count(words, 0) != std::ssize(words) - 1) {
    return false;
  }
  // It asks the last waiter to wake it, by the bit below their count.
  pthread_cond_destroy(&condition);
  return libc::ConditionFlags(&condition) ==
         (libc::kMonotonicCondition | libc::kOneConditionWaiter / 2);
}

bool KnowsReadWriteLocks() {
  pthread_rwlockattr_t attributes;
  pthread_rwlockattr_init(&attributes);
  pthread_rwlockattr_setkind_np(&attributes,
                                PTHREAD_RWLOCK_PREFER_WRITER_NONRECURSIVE_NP);
  pthread_rwlock_t lock;
  pthread_rwlock_init(&lock, &attributes);
  const ReadWriteLock view = libc::ViewOf(&lock, {});
  return view.prefers_writers && view.readers == 0 && view.writer == 0;
}

bool KnowsBarriers() {
  pthread_barrier_t barrier;
  pthread_barrier_init(&barrier, nullptr, 77);
  const auto state = StartOf<BarrierState>(barrier);
  return state.arrived == 0 && state.count == 77;
}

bool KnowsSemaphores() {
  sem_t semaphore;
  sem_init(&semaphore, 0, 77);
  return StartOf<int32_t>(semaphore) == 77;
}

bool KnowsSpinLocks() {
  pthread_spinlock_t lock = 0;
  pthread_spin_init(&lock, PTHREAD_PROCESS_PRIVATE);
  return lock == libc::kSpinLockFree;
}

bool KnowsOnce() {
  pthread_once_t once = PTHREAD_ONCE_INIT;
  pthread_once(&once, [] {});
  return once == libc::kOnceDone;
}

bool KnowsThreadHandles() {
  return pthread_self() ==
         reinterpret_cast<pthread_t>(__builtin_thread_pointer());
}

}  // namespace

Status CheckLibcLayout() {
  constexpr std::pair<bool (*)(), const char*> kChecks[] = {
      {KnowsMutexes, "pthread_mutex_t"},
      {FindsConditionFlags, "pthread_cond_t"},
      {KnowsReadWriteLocks, "pthread_rwlock_t"},
      {KnowsBarriers, "pthread_barrier_t"},
      {KnowsSemaphores, "sem_t"},
      {KnowsSpinLocks, "pthread_spinlock_t"},
      {KnowsOnce, "pthread_once_t"},
      {KnowsThreadHandles, "pthread_t"}};
  for (const auto& [check, type] : kChecks) {
    if (check()) continue;
    return Failure(absl::StrCat("the ", type, " of this C library (glibc ",
                                gnu_get_libc_version(),
                                ") is not one that rtshim knows; run on Debian "
                                "12 or 13, or upgrade rtshim"));
  }
  return OkStatus();
}

// It holds the tid, shortly after the fixed header of the descriptor.
uint32_t* FindTidWord(uintptr_t descriptor, uint32_t tid) {
  constexpr int kHeaderSize = 0x2c0;
  const std::span words(reinterpret_cast<uint32_t*>(descriptor + kHeaderSize),
                        64);
  const auto found = std::ranges::find(words, tid);
  return found == words.end() ? nullptr : &*found;
}

uint32_t& libc::ConditionFlags(pthread_cond_t* condition) {
  return reinterpret_cast<uint32_t*>(condition)[condition_flags_index];
}

}  // namespace rtshim
