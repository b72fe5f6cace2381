// Code that the runtime or a library enters. Each function touches memory of
// its own, of 16384 lines.

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>

enum { kLine = 64, kSize = 16384 * kLine, kKeys = 300000 };

_Alignas(kLine) char from[kSize], to[kSize], walked[kSize];
static volatile sig_atomic_t alarms;

static void OnAlarm(int number) { alarms += number == SIGALRM; }

__attribute__((noinline)) void Copy(size_t size) { memcpy(to, from, size); }

__attribute__((noinline)) void Walk(void) {
  for (int i = 0; i < kSize; i += kLine) ++walked[i];
}

static int Compare(const void* a, const void* b) {
  return *(const int*)a - *(const int*)b;
}

int main(int argc, char** argv) {
  (void)argv;
  Copy((size_t)kSize * argc);

  signal(SIGALRM, OnAlarm);
  setitimer(ITIMER_REAL, &(struct itimerval){{0, 50}, {0, 50}}, NULL);
  Walk();
  setitimer(ITIMER_REAL, &(struct itimerval){0}, NULL);

  static int keys[kKeys];
  for (int i = 0; i < kKeys; ++i) keys[i] = (int)(i * 2654435761U >> 8);
  qsort(keys, kKeys, sizeof(keys[0]), Compare);
  printf("%d\n", alarms);
  return 0;
}
