// Calls that meet no other thread, and the plain switch between two threads.

#include "measure.h"
// After measure.h, which asks for the GNU extensions.
#include <semaphore.h>

enum { kBatch = 32 };

static pthread_mutex_t mutexes[kBatch];
static pthread_rwlock_t rwlocks[kBatch];
static pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
static sem_t semaphore;

// Times a batch of `call`, which may use the index `i`.
#define TIME_BATCH(samples, call)            \
  do {                                       \
    const int64_t before = Now();            \
    for (int i = 0; i < kBatch; ++i) (call); \
    Add(&(samples), Now() - before);         \
  } while (0)

static double Each(struct Samples* batches) {
  return Rest(TypicalSpan(batches) / kBatch);
}

static void* YieldAlong(void* unused) {
  for (int i = 0; i < kRounds * kBatch; ++i) sched_yield();
  return unused;
}

static void MeasureSwitch(struct Costs* costs) {
  static struct Samples alone, paired;
  for (int round = 0; round < kRounds; ++round) {
    TIME_BATCH(alone, sched_yield());
  }
  const pthread_t partner = StartPartner(kMiddle, YieldAlong, NULL);
  for (int round = 0; round < kRounds; ++round) {
    TIME_BATCH(paired, sched_yield());
  }
  pthread_join(partner, NULL);
  costs->yield = Each(&alone);
  costs->context_switch = Rest(Each(&paired) / 2 - costs->yield);
}

void MeasureCalls(struct Costs* costs) {
  // First, since glibc takes short cuts until there has been a second thread.
  MeasureSwitch(costs);

  static struct Samples clock, call, lock, unlock, write_lock, write_unlock,
      post, wait, signal;
  sem_init(&semaphore, 0, 0);
  for (int i = 0; i < kBatch; ++i) {
    pthread_mutex_init(&mutexes[i], NULL);
    pthread_rwlock_init(&rwlocks[i], NULL);
  }
  for (int round = 0; round < kRounds; ++round) {
    struct timespec now;
    TIME_BATCH(clock, clock_gettime(CLOCK_MONOTONIC, &now));
    TIME_BATCH(call, getppid());
    TIME_BATCH(lock, pthread_mutex_lock(&mutexes[i]));
    TIME_BATCH(unlock, pthread_mutex_unlock(&mutexes[i]));
    TIME_BATCH(write_lock, pthread_rwlock_wrlock(&rwlocks[i]));
    TIME_BATCH(write_unlock, pthread_rwlock_unlock(&rwlocks[i]));
    TIME_BATCH(post, sem_post(&semaphore));
    TIME_BATCH(wait, sem_wait(&semaphore));
    TIME_BATCH(signal, pthread_cond_signal(&condition));
  }
  costs->clock_read = Each(&clock);
  costs->system_call = Each(&call);
  costs->mutex_lock = Each(&lock);
  costs->mutex_unlock = Each(&unlock);
  costs->rwlock_lock = Each(&write_lock);
  costs->rwlock_unlock = Each(&write_unlock);
  costs->sem_post = Each(&post);
  costs->sem_wait = Each(&wait);
  costs->cond_signal = Each(&signal);
}
