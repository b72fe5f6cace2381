// A thread may run, sleep and compute on a stack of makecontext's.

#include <ucontext.h>

#include "tests/posix/check.h"

static ucontext_t outer, inner;
static char stack[1 << 18];

static void Coroutine(void) {
  SleepMs(1);
  Note("a");
  swapcontext(&inner, &outer);
  BurnMs(4);
  Note("c");
}

int main(void) {
  getcontext(&inner);
  inner.uc_stack = (stack_t){stack, 0, sizeof stack};
  inner.uc_link = &outer;
  makecontext(&inner, Coroutine, 0);
  CHECK_OK(swapcontext(&outer, &inner));
  Join(Spawn(NoteAndExit, "b"));
  CHECK_OK(swapcontext(&outer, &inner));
  CHECK_STR(Trace(), "abc");
}
