// Names are set by either call, inherited, and limited to 15 characters.

#include <sys/prctl.h>

#include "tests/posix/check.h"

static void* Run(void* arg) {
  char name[16];
  CHECK_OK(pthread_getname_np(pthread_self(), name, sizeof name));
  CHECK_STR(name, "parent");
  CHECK_OK(prctl(PR_SET_NAME, "child"));
  CHECK_OK(pthread_getname_np(pthread_self(), name, sizeof name));
  CHECK_STR(name, "child");
  return NULL;
}

int main(void) {
  char name[16];
  CHECK_OK(pthread_setname_np(pthread_self(), "parent"));
  CHECK_EQ(pthread_setname_np(pthread_self(), "sixteen-letters!"), ERANGE);
  CHECK_EQ(pthread_getname_np(pthread_self(), name, 4), ERANGE);
  Join(Spawn(Run, NULL));
  CHECK_OK(prctl(PR_GET_NAME, name));
  CHECK_STR(name, "parent");
}
