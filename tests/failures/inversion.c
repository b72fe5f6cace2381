// A medium thread runs while an urgent one waits for a low one's mutex. With an
// argument, the mutex inherits priority.

#include "tests/posix/check.h"

static pthread_mutex_t bus;

static void* Control(void* arg) {
  pthread_setname_np(pthread_self(), "control");
  CHECK_OK(pthread_mutex_lock(&bus));
  CHECK_OK(pthread_mutex_unlock(&bus));
  return NULL;
}

static void* Radio(void* arg) {
  pthread_setname_np(pthread_self(), "radio");
  BurnMs(50);
  return NULL;
}

static void* Weather(void* arg) {
  pthread_setname_np(pthread_self(), "weather");
  pthread_mutex_lock(&bus);
  const pthread_t control = SpawnFifo(30, Control, NULL);
  const pthread_t radio = SpawnFifo(20, Radio, NULL);
  BurnMs(1);
  pthread_mutex_unlock(&bus);
  Join(control);
  Join(radio);
  return NULL;
}

int main(int argc, char** argv) {
  FifoOnOneCore(1);
  InitMutex(&bus, pthread_mutexattr_setprotocol,
            argc > 1 ? PTHREAD_PRIO_INHERIT : PTHREAD_PRIO_NONE);
  Join(SpawnFifo(10, Weather, NULL));
  puts("finished");
}
