// What the programs in this folder share.

#ifndef RTSHIM_TESTS_DEVICES_PROGRAMS_CHECK_H_
#define RTSHIM_TESTS_DEVICES_PROGRAMS_CHECK_H_

#define _GNU_SOURCE
#include "../../../apps/common/devices.h"

// CLOCK_MONOTONIC at the start of a run.
#define ORIGIN (1000 * SECOND)

static inline int64_t Elapsed(void) { return Now() - ORIGIN; }
static inline void SleepTo(int64_t time) { SleepUntil(ORIGIN + time); }

static inline void ExpectWithin(int64_t value, int64_t least, int64_t most,
                                const char* text, int line) {
  if (least <= value && value <= most) return;
  fprintf(stderr, "line %d: %s is %lld, not from %lld to %lld\n", line, text,
          (long long)value, (long long)least, (long long)most);
  exit(EXIT_FAILURE);
}

#define EXPECT_EQ(value, expected) \
  ExpectWithin(value, expected, expected, #value, __LINE__)
#define EXPECT(condition) EXPECT_EQ((condition) != 0, 1)
#define EXPECT_ERROR(call, error) EXPECT_EQ((call) == -1 ? errno : 0, error)
// Leaves room for the program's own few instructions.
#define EXPECT_US(time, micros)                                            \
  ExpectWithin(time, (micros) * MICROSECOND, (micros) * MICROSECOND + 300, \
               #time, __LINE__)

#endif  // RTSHIM_TESTS_DEVICES_PROGRAMS_CHECK_H_
