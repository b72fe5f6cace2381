// A reader passes a waiting writer, unless the lock prefers writers.

#include "tests/posix/check.h"

static void* Write(void* lock) {
  CHECK_OK(pthread_rwlock_wrlock(lock));
  Note("w");
  pthread_rwlock_unlock(lock);
  return NULL;
}

static void* ReadLock(void* lock) {
  CHECK_OK(pthread_rwlock_rdlock(lock));
  Note("r");
  pthread_rwlock_unlock(lock);
  return NULL;
}

static void Contend(pthread_rwlock_t* lock) {
  pthread_rwlock_rdlock(lock);
  const pthread_t writer = SpawnFifo(2, Write, lock);
  const pthread_t reader = SpawnFifo(2, ReadLock, lock);
  Note("u");
  pthread_rwlock_unlock(lock);
  Join(writer);
  Join(reader);
}

int main(void) {
  FifoOnOneCore(1);
  pthread_rwlock_t plain = PTHREAD_RWLOCK_INITIALIZER;
  Contend(&plain);
  CHECK_STR(Trace(), "ruw");
  pthread_rwlock_t writers_first =
      PTHREAD_RWLOCK_WRITER_NONRECURSIVE_INITIALIZER_NP;
  Contend(&writers_first);
  CHECK_STR(Trace(), "ruwuwr");
}
