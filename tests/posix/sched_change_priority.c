// A change of priority takes effect before the call returns.

#include "tests/posix/check.h"

int main(void) {
  FifoOnOneCore(5);
  const pthread_t raised = SpawnFifo(1, NoteAndExit, "r");
  const pthread_t other = SpawnFifo(3, NoteAndExit, "o");
  CHECK_OK(pthread_setschedprio(raised, 6));
  CHECK_STR(Trace(), "r");
  CHECK_OK(sched_setparam(0, &(struct sched_param){2}));
  CHECK_STR(Trace(), "ro");
  Join(raised);
  Join(other);
}
