// SA_NODEFER lets a handler nest, and SA_RESETHAND makes it run once.

#include "tests/posix/check.h"

static void Nest(int signo) {
  Note("(");
  if (strlen(Trace()) == 1) raise(signo);
  Note(")");
}

int main(void) {
  Handle(SIGUSR1, Nest, SA_NODEFER);
  raise(SIGUSR1);
  CHECK_STR(Trace(), "(())");
  Handle(SIGURG, NoteSignal, SA_RESETHAND);
  raise(SIGURG);
  raise(SIGURG);
  CHECK_STR(Trace(), "(())s");
  CHECK(signal(SIGURG, SIG_DFL) == SIG_DFL);
}
