// A driver finds its file, and the size of its registers, in /sys/class/uio.
//
//| interrupts = [{name = "other"}, {name = "tick"}]
//| devices = [{name = "t", type = "timer", interrupt = "tick", size = 64}]

#include "check.h"
// After _GNU_SOURCE.
#include <glob.h>
#include <sys/stat.h>

static int Holds(const char* path, const char* expected) {
  char text[64] = "";
  return read(open(path, O_RDONLY), text, sizeof text - 1) > 0 &&
         strcmp(text, expected) == 0;
}

int main(void) {
  glob_t names;
  EXPECT_EQ(glob("/sys/class/uio/uio*/name", 0, NULL, &names), 0);
  EXPECT_EQ(names.gl_pathc, 2);
  EXPECT(Holds(names.gl_pathv[1], "tick\n"));
  EXPECT(Holds("/sys/class/uio/uio1/maps/map0/size", "0x0000000000000040\n"));
  EXPECT_ERROR(access("/sys/class/uio/uio0/maps", F_OK), ENOENT);
  struct stat status;
  EXPECT_EQ(stat("/dev/uio1", &status), 0);
  EXPECT(S_ISCHR(status.st_mode));
  return 0;
}
