/* Optional marks for a program that runs under rtshim.
 *
 * They need no library: without rtshim, each of them does nothing.
 */

#ifndef RTSHIM_RTSHIM_H_
#define RTSHIM_RTSHIM_H_

#include <stdint.h> /* NOLINT(modernize-deprecated-headers): also for C. */

#ifdef __cplusplus
extern "C" {
#endif

__attribute__((weak)) void __rtshim_consume_ns(uint64_t nanoseconds);
__attribute__((weak)) void __rtshim_consume_cycles(uint64_t cycles);
__attribute__((weak)) void __rtshim_job_begin(uint64_t deadline_ns);
__attribute__((weak)) void __rtshim_job_end(void);
__attribute__((weak)) void __rtshim_region_begin(const char* name);
__attribute__((weak)) void __rtshim_region_end(void);

/* Stands in for code that is not written yet: the thread needs a core for this
 * long, and can be preempted meanwhile. */
static inline void rtshim_consume_ns(uint64_t nanoseconds) {
  if (__rtshim_consume_ns) __rtshim_consume_ns(nanoseconds);
}

/* The same in cycles, so that it follows cpu.clock. */
static inline void rtshim_consume_cycles(uint64_t cycles) {
  if (__rtshim_consume_cycles) __rtshim_consume_cycles(cycles);
}

/* A job of this thread is released now, and is due after `deadline_ns`. With
 * zero, it is due at the next release. From the first such mark on, the
 * thread's sleeps and timers no longer separate its jobs. */
static inline void rtshim_job_begin(uint64_t deadline_ns) {
  if (__rtshim_job_begin) __rtshim_job_begin(deadline_ns);
}

static inline void rtshim_job_end(void) {
  if (__rtshim_job_end) __rtshim_job_end();
}

/* The report gives the elapsed virtual times of each name. Regions nest. */
static inline void rtshim_region_begin(const char* name) {
  if (__rtshim_region_begin) __rtshim_region_begin(name);
}

static inline void rtshim_region_end(void) {
  if (__rtshim_region_end) __rtshim_region_end();
}

#ifdef __cplusplus
}
#endif

#endif /* RTSHIM_RTSHIM_H_ */
