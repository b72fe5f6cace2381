#include "measure.h"

#include <math.h>

void Add(struct Samples* samples, int64_t value) {
  if (samples->count < kRounds) samples->values[samples->count++] = value;
}

static int Ascending(const void* a, const void* b) {
  const int64_t left = *(const int64_t*)a;
  const int64_t right = *(const int64_t*)b;
  return (left > right) - (left < right);
}

double Typical(struct Samples* samples) {
  if (samples->count == 0) return NAN;
  qsort(samples->values, samples->count, sizeof *samples->values, Ascending);
  const int skipped = samples->count / 4;
  double sum = 0;
  for (int i = skipped; i < samples->count - skipped; ++i) {
    sum += (double)samples->values[i];
  }
  return sum / (samples->count - 2 * skipped);
}

double TypicalSpan(struct Samples* samples) {
  struct Samples empty = {0};
  for (int i = 0; i < kRounds; ++i) {
    const int64_t before = Now();
    Add(&empty, Now() - before);
  }
  return Typical(samples) - Typical(&empty);
}

pthread_t StartPartner(int priority, void* (*function)(void*), void* argument) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, 256 << 10);
  pthread_attr_setinheritsched(&attributes, PTHREAD_EXPLICIT_SCHED);
  pthread_attr_setschedpolicy(&attributes, SCHED_FIFO);
  const struct sched_param parameters = {.sched_priority = priority};
  pthread_attr_setschedparam(&attributes, &parameters);
  pthread_t thread;
  Check(pthread_create(&thread, &attributes, function, argument),
        "pthread_create");
  pthread_attr_destroy(&attributes);
  return thread;
}

void LetOthersRun(void) { SleepUntil(Now() + 300 * MICROSECOND); }
