// Semaphores.

#include "osmodel/sync/semaphore.h"

#include <semaphore.h>

#include <cstdint>
#include <ctime>

#include "osmodel/jobs/events.h"
#include "shim/linux/results.h"
#include "shim/posix/entry.h"

namespace rtshim {
namespace {

int DecrementInLibc(sem_t* semaphore, const PosixLimit& limit) {
  if (!limit.waits) return NEXT(sem_trywait)(semaphore);
  if (limit.time == nullptr) return NEXT(sem_wait)(semaphore);
  return NEXT(sem_clockwait)(semaphore, limit.clock, limit.time);
}

int DecrementAndFollow(sem_t* semaphore, const PosixLimit& limit) {
  CurrentThread().thread().in_libc_semaphore = true;
  const int result = DecrementInLibc(semaphore, limit);
  CurrentThread().thread().in_libc_semaphore = false;
  if (result != 0) return result;
  const Call call(nullptr);
  const Waitable<int32_t> value = call.View<int32_t>(semaphore);
  NoteUnitTaken(call.self, value.key, value.state, limit.waits);
  return 0;
}

[[gnu::always_inline]] inline int Decrement(sem_t* semaphore,
                                            const PosixLimit& limit) {
  if (!IsForLibc(semaphore)) {
    const Call call;
    return call.Errno(ToResult(
        TakeUnit(call.self, call.View<int32_t>(semaphore), limit.ForModel())));
  }
  OrderForLibc(&OsCosts::sem_wait);
  return InProgram() && FollowsEvents(CurrentThread())
             ? DecrementAndFollow(semaphore, limit)
             : DecrementInLibc(semaphore, limit);
}

}  // namespace

extern "C" {

int sem_wait(sem_t* semaphore) { return Decrement(semaphore, {}); }

int sem_trywait(sem_t* semaphore) noexcept {
  return Decrement(semaphore, PosixLimit::NoWait());
}

int sem_timedwait(sem_t* semaphore, const timespec* time) {
  return Decrement(semaphore, PosixLimit::Until(time));
}

int sem_clockwait(sem_t* semaphore, clockid_t clock, const timespec* time) {
  return Decrement(semaphore, PosixLimit::Until(time, clock));
}

int sem_post(sem_t* semaphore) noexcept {
  if (IsForLibc(semaphore)) {
    OrderForLibc(&OsCosts::sem_post);
    if (InProgram() && FollowsEvents(CurrentThread())) {
      const Call call(nullptr);
      NotePost(call.self, call.KeyOf(semaphore));
    }
    return NEXT(sem_post)(semaphore);
  }
  const Call call;
  return call.Errno(
      ToResult(PostUnit(call.self, call.View<int32_t>(semaphore))));
}

int sem_getvalue(sem_t* semaphore, int* value) noexcept {
  const Call call;
  call.self.NotePoll();
  *value =
      __atomic_load_n(&call.View<int32_t>(semaphore).state, __ATOMIC_RELAXED);
  return 0;
}

}  // extern "C"

}  // namespace rtshim
