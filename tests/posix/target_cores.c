// Every way to count cores gives the four of the ideal target.

#include <sys/sysinfo.h>

#include "tests/posix/check.h"

int main(void) {
  CHECK_EQ(sysconf(_SC_NPROCESSORS_ONLN), 4);
  CHECK_EQ(sysconf(_SC_NPROCESSORS_CONF), 4);
  CHECK_EQ(get_nprocs(), 4);
  CHECK_EQ(get_nprocs_conf(), 4);
  cpu_set_t set;
  CHECK_OK(sched_getaffinity(0, sizeof set, &set));
  CHECK_EQ(CPU_COUNT(&set), 4);
  PinTo(3);
  unsigned core;
  CHECK_OK(getcpu(&core, NULL));
  CHECK_EQ(core, 3);
  CPU_ZERO(&set);
  CPU_SET(4, &set);
  CHECK_ERRNO(sched_setaffinity(0, sizeof set, &set), EINVAL);
}
