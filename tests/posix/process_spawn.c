// posix_spawn and vfork start programs and report a missing one.

#include <spawn.h>

#include "tests/posix/check.h"

int main(void) {
  char* args[] = {"sh", "-c", "exit 4", NULL};
  pid_t child;
  CHECK_OK(posix_spawnp(&child, "sh", NULL, NULL, args, environ));
  CHECK_EQ(Reap(child), 4);
  CHECK_EQ(posix_spawn(&child, "/nonexistent", NULL, NULL, args, environ),
           ENOENT);
  child = vfork();  // NOLINT(bugprone-unsafe-functions)
  if (child == 0) {
    execv("/bin/sh", args);
    _exit(1);
  }
  CHECK_EQ(Reap(child), 4);
}
