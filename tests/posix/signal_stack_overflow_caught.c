// A program with an alternate stack survives its own stack overflow.

#include <setjmp.h>

#include "tests/posix/check.h"

static char memory[1 << 17];
static sigjmp_buf back;
static volatile int deeper = 1;

static void Jump(int signo) { siglongjmp(back, 1); }

static int Recurse(const volatile char* above) {
  volatile char frame[512];
  frame[0] = *above;
  return deeper ? Recurse(frame) + frame[0] : 0;
}

static void* Run(void* arg) {
  CHECK_OK(sigaltstack(&(stack_t){memory, 0, sizeof memory}, NULL));
  if (!sigsetjmp(back, 1)) CHECK_EQ(Recurse(""), -1);
  SleepMs(1);
  return "survived";
}

int main(void) {
  Handle(SIGSEGV, Jump, SA_ONSTACK);
  CHECK_STR(Join(Spawn(Run, NULL)), "survived");
}
