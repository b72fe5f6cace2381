// /proc/cpuinfo and /sys describe the ideal target, not the host.

#include "tests/posix/check.h"

int main(void) {
  char line[4096];
  int cores = 0;
  FILE* file = fopen("/proc/cpuinfo", "r");
  CHECK(file != NULL);
  while (fgets(line, sizeof line, file)) {
    cores += strncmp(line, "processor", 9) == 0;
    CHECK(strstr(line, "sse2") == NULL);
  }
  CHECK_EQ(cores, 4);
  char online[16] = "";
  CHECK_GE(read(open("/sys/devices/system/cpu/online", O_RDONLY), online,
                sizeof online - 1),
           1);
  CHECK_STR(online, "0-3\n");
}
