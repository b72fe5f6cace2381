// exit from any thread ends threads that sleep, spin and wait.

#include "tests/posix/check.h"

static void* Spin(void* arg) {
  for (;;);
  return NULL;
}

static void* Sleep(void* arg) {
  SleepMs(kLongMs);
  abort();
}

static void* Exit(void* arg) {
  SleepMs(3);
  exit(0);
}

int main(void) {
  Spawn(Spin, NULL);
  Spawn(Exit, NULL);
  Join(Spawn(Sleep, NULL));
  return 1;
}
