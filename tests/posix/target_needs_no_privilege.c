// Real-time priorities and mlockall succeed for anyone, and leave the host
// alone.

#include <sys/mman.h>
#include <sys/resource.h>

#include "tests/posix/check.h"

int main(void) {
  const struct rlimit none = {0, 0};
  CHECK_OK(setrlimit(RLIMIT_MEMLOCK, &none));
  if (getuid() == 0) CHECK_OK(seteuid(65534));
  CHECK_OK(mlockall(MCL_CURRENT | MCL_FUTURE));
  CHECK_OK(sched_setscheduler(0, SCHED_FIFO, &(struct sched_param){99}));
  CHECK_EQ(sched_getscheduler(0), SCHED_FIFO);
  Join(SpawnFifo(50, NoteAndExit, "t"));
  // The 41st field is the policy that the host's kernel applies.
  char line[1024];
  CHECK(fgets(line, sizeof line, fopen("/proc/self/stat", "r")));
  const char* field = strrchr(line, ')');
  for (int i = 2; i < 41; ++i) field = strchr(field + 1, ' ');
  CHECK_EQ(atoi(field), SCHED_OTHER);
  CHECK_OK(seteuid(getuid()));
}
