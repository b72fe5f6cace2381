// The life of a thread. It inherits the priority of the main thread, and so
// first runs when that yields.

#include "measure.h"

static void* Stamp(void* time) {
  *(int64_t*)time = Now();
  return NULL;
}

void MeasureThreads(struct Costs* costs) {
  static struct Samples create, start, end;
  for (int round = 0; round < kRounds; ++round) {
    LetOthersRun();
    int64_t ran = 0;
    const int64_t before = Now();
    const pthread_t thread = StartThread(Stamp, &ran);
    const int64_t created = Now();
    sched_yield();
    const int64_t back = Now();
    pthread_join(thread, NULL);
    Add(&create, created - before);
    Add(&start, ran - created);
    Add(&end, back - ran);
  }
  // Without glibc's changes of the signal mask, which are calls of their own.
  const double mask = costs->system_call;
  costs->thread_create = Rest(TypicalSpan(&create) - 2 * mask);
  costs->thread_start =
      Rest(TypicalSpan(&start) - costs->yield - costs->context_switch - mask);
  costs->thread_exit = Rest(TypicalSpan(&end) - costs->context_switch - mask);
}
