// SA_ONSTACK handlers, and only they, run on the thread's alternate stack.

#include "tests/posix/check.h"

static char memory[1 << 17];

static void Handler(int signo) {
  stack_t now;
  CHECK_OK(sigaltstack(NULL, &now));
  const int inside = (uintptr_t)&now - (uintptr_t)memory < sizeof memory;
  CHECK_EQ(now.ss_flags, inside ? SS_ONSTACK : 0);
  if (inside)
    CHECK_ERRNO(sigaltstack(&(stack_t){.ss_flags = SS_DISABLE}, NULL), EPERM);
  Note(inside ? "a" : "n");
}

static void* HasNone(void* arg) {
  stack_t now;
  CHECK_OK(sigaltstack(NULL, &now));
  CHECK_EQ(now.ss_flags, SS_DISABLE);
  return NULL;
}

int main(void) {
  HasNone(NULL);
  CHECK_ERRNO(sigaltstack(&(stack_t){memory, 0, 16}, NULL), ENOMEM);
  CHECK_ERRNO(sigaltstack(&(stack_t){memory, 42, sizeof memory}, NULL), EINVAL);
  CHECK_OK(sigaltstack(&(stack_t){memory, 0, sizeof memory}, NULL));
  Handle(SIGUSR1, Handler, SA_ONSTACK);
  Handle(SIGUSR2, Handler, 0);
  raise(SIGUSR1);
  raise(SIGUSR2);
  CHECK_STR(Trace(), "an");
  Join(Spawn(HasNone, NULL));
}
