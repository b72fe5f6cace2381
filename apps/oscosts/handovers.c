// Paths on which one thread wakes another.

#include "measure.h"
// After measure.h, which asks for the GNU extensions.
#include <math.h>
#include <semaphore.h>

static sem_t semaphore;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static pthread_mutex_t inheriting;
static pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
static pthread_barrier_t barrier;
static sigset_t signals;
static pthread_t partner;
static volatile int64_t handled_at;

static void Post(void) { sem_post(&semaphore); }
static void Take(void) { sem_wait(&semaphore); }
static void Notify(void) { pthread_cond_signal(&condition); }
static void AwaitCondition(void) {
  pthread_mutex_lock(&mutex);
  pthread_cond_wait(&condition, &mutex);
  pthread_mutex_unlock(&mutex);
}
static void Arrive(void) { pthread_barrier_wait(&barrier); }
static void Kill(void) { pthread_kill(partner, SIGRTMIN); }
static void KillAndYield(void) {
  Kill();
  sched_yield();
}
static void AwaitSignal(void) { sigwaitinfo(&signals, NULL); }
static void AwaitHandler(void) {
  static const sigset_t kNone;
  sigsuspend(&kNone);
}
static void OnSignal(int signal) {
  (void)signal;
  handled_at = Now();
}
static void PostWhileLocked(void) {
  pthread_mutex_lock(&inheriting);
  Post();
  pthread_mutex_unlock(&inheriting);
}
static void TakeAndLock(void) {
  Take();
  pthread_mutex_lock(&inheriting);
  pthread_mutex_unlock(&inheriting);
}

struct Experiment {
  void (*wake)(void);
  void (*wait)(void);
  volatile int64_t woken_at;
};

static void* Wait(void* argument) {
  struct Experiment* experiment = argument;
  for (int round = 0; round <= kRounds; ++round) {
    experiment->wait();
    experiment->woken_at = Now();
  }
  return NULL;
}

struct Result {
  double call;     // The whole of `wake`, with all that runs meanwhile.
  double there;    // From its start to the end of the partner's `wait`.
  double back;     // From there to its end.
  double handler;  // From its start to the partner's signal handler.
};

static struct Result Run(void (*wake)(void), void (*wait)(void), int priority) {
  struct Experiment experiment = {.wake = wake, .wait = wait};
  struct Samples call = {0}, there = {0}, back = {0}, handler = {0};
  partner = StartPartner(priority, Wait, &experiment);
  for (int round = 0; round <= kRounds; ++round) {
    LetOthersRun();
    const int64_t before = Now();
    wake();
    const int64_t after = Now();
    Add(&call, after - before);
    Add(&there, experiment.woken_at - before);
    Add(&back, after - experiment.woken_at);
    Add(&handler, handled_at - before);
  }
  pthread_join(partner, NULL);
  return (struct Result){TypicalSpan(&call), TypicalSpan(&there),
                         TypicalSpan(&back), TypicalSpan(&handler)};
}

static double RoundTrip(void (*wake)(void), void (*wait)(void)) {
  const struct Result result = Run(wake, wait, kHigh);
  return result.there + result.back;
}

static void MeasureFutexes(struct Costs* costs) {
  const double post = Run(Post, Take, kLow).call;
  const struct Result plain = Run(Post, Take, kHigh);
  costs->futex_wake = Rest(post - costs->sem_post - costs->wake_up);
  costs->futex_resume = Rest(plain.there - post - costs->context_switch);
  costs->futex_wait =
      Rest(plain.back - costs->sem_wait - costs->context_switch);

  const double trip = plain.there + plain.back;
  const double blocking = trip - costs->sem_post - costs->sem_wait;
  const double locking = 2 * (costs->mutex_lock + costs->mutex_unlock);
  costs->cond_wait = Rest(RoundTrip(Notify, AwaitCondition) - blocking -
                          costs->cond_signal - locking);
  costs->barrier_wait = Rest(RoundTrip(Arrive, Arrive) - blocking) / 2;
  // The heir finds the mutex still marked as contended when it unlocks.
  costs->inheritance = Rest(RoundTrip(PostWhileLocked, TakeAndLock) - trip -
                            blocking - locking - costs->futex_wake) /
                       2;
}

static void MeasureSignals(struct Costs* costs) {
  const double kill = Run(Kill, AwaitSignal, kLow).call;
  const struct Result waited = Run(KillAndYield, AwaitSignal, kMiddle);
  const struct Result handled = Run(KillAndYield, AwaitHandler, kMiddle);
  const double switched = kill + costs->yield + costs->context_switch;
  // pthread_kill changes the signal mask before it sends, and again afterwards.
  costs->signal_send = Rest(kill - costs->wake_up - 2 * costs->system_call);
  costs->signal_wait = Rest(waited.there - switched);
  costs->signal_suspend = Rest(waited.back - costs->context_switch);
  costs->signal_delivery = Rest(handled.handler - switched);
  costs->signal_return = Rest(handled.there + handled.back - handled.handler -
                              costs->clock_read - waited.back);
  costs->signal_preemption =
      Rest(Run(Kill, AwaitSignal, kHigh).there - waited.there + costs->yield +
           costs->system_call);
}

void MeasureHandovers(struct Costs* costs) {
  sem_init(&semaphore, 0, 0);
  InitInheritanceMutex(&inheriting);
  pthread_barrier_init(&barrier, NULL, 2);
  signals = BlockSignal(SIGRTMIN);
  const struct sigaction action = {.sa_handler = OnSignal};
  sigaction(SIGRTMIN, &action, NULL);
  MeasureFutexes(costs);
  MeasureSignals(costs);
}

static void* WaitOnCore(void* argument) {
  struct Experiment* experiment = argument;
  for (int round = 0; round < 2 * kRounds; ++round) {
    Pin(pthread_self(), round % 2);
    Take();
    experiment->woken_at = Now();
  }
  return NULL;
}

// The partner goes to sleep on core 0 and on core 1 by turns, and always wakes
// on core 0.
void MeasureMigration(struct Costs* costs) {
  costs->migration = NAN;
  if (sysconf(_SC_NPROCESSORS_ONLN) < 2) return;
  sem_init(&semaphore, 0, 0);
  struct Experiment experiment = {0};
  struct Samples from[2] = {0};
  partner = StartPartner(kHigh, WaitOnCore, &experiment);
  for (int round = 0; round < 2 * kRounds; ++round) {
    LetOthersRun();
    Pin(partner, 0);
    const int64_t before = Now();
    Post();
    Add(&from[round % 2], experiment.woken_at - before);
  }
  pthread_join(partner, NULL);
  costs->migration = Rest(Typical(&from[1]) - Typical(&from[0]));
}
