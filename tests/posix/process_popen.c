// popen reads from and writes to a command, and pclose gives its status.

#include "tests/posix/check.h"

int main(void) {
  char line[16];
  FILE* stream = popen("sleep 0.01; echo hello | tr a-z A-Z", "r");
  CHECK_STR(fgets(line, sizeof line, stream), "HELLO\n");
  CHECK_OK(pclose(stream));
  stream = popen("read status; exit $status", "w");
  fputs("5\n", stream);
  CHECK_EQ(pclose(stream), 5 << 8);
}
