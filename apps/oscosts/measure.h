// What the steps share: priorities, partner threads and statistics.
//
// Every thread is SCHED_FIFO on core 0. The main thread has kMiddle, and its
// partner stands above or below it, according to who should run after a
// wake-up.

#ifndef RTSHIM_APPS_OSCOSTS_MEASURE_H_
#define RTSHIM_APPS_OSCOSTS_MEASURE_H_

#define _GNU_SOURCE
#include "../common/realtime.h"
#include "costs.h"

enum { kLow = 40, kMiddle = 50, kHigh = 60 };
enum { kRounds = 200 };

struct Samples {
  int count;
  int64_t values[kRounds];
};

// Drops what does not fit.
void Add(struct Samples* samples, int64_t value);
// The mean of the middle half. Ticks and other interrupts fall outside it, and
// unlike the median it resolves less than one step of the clock.
double Typical(struct Samples* samples);
// The same for differences of two Now(), less what a Now() takes.
double TypicalSpan(struct Samples* samples);

// What is left of a path for one of its parts: never below zero.
static inline double Rest(double time) { return time > 0 ? time : 0; }

pthread_t StartPartner(int priority, void* (*function)(void*), void* argument);
// Sleeps until less urgent partners have come to rest.
void LetOthersRun(void);

#endif  // RTSHIM_APPS_OSCOSTS_MEASURE_H_
