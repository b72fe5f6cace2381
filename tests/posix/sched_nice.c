// A nice value belongs to one thread.

#include <sys/resource.h>

#include "tests/posix/check.h"

static void* Run(void* arg) {
  CHECK_OK(setpriority(PRIO_PROCESS, gettid(), 19));
  CHECK_EQ(getpriority(PRIO_PROCESS, 0), 19);
  return NULL;
}

int main(void) {
  const int before = getpriority(PRIO_PROCESS, 0);
  Join(Spawn(Run, NULL));
  CHECK_EQ(getpriority(PRIO_PROCESS, 0), before);
}
