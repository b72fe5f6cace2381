// What a handler finds in its frame, and how much stack that frame takes.

#include <setjmp.h>
#include <sys/syscall.h>
#include <ucontext.h>

#include "tests/posix/check.h"

static int ends[2];
static char stack[1 << 16];
static volatile greg_t instruction;
static volatile long depth;
static sigjmp_buf after_fault;

static void Look(int signo, siginfo_t* info, void* frame) {
  ucontext_t* context = frame;
  instruction = context->uc_mcontext.gregs[REG_RIP];
  CHECK_EQ(context->uc_stack.ss_sp, stack);
  CHECK(sigismember(&context->uc_sigmask, SIGUSR1));
  sigaddset(&context->uc_sigmask, SIGUSR2);
  CHECK_EQ(write(ends[1], "x", 1), 1);
}

// Where the handler found a blocked read, from the end of its instruction.
static long InterruptRead(int flags, long expected) {
  long result = SYS_read;
  greg_t end;
  char byte;
  HandleWithInfo(SIGALRM, Look, flags);
  Arm(SignalTimer(CLOCK_MONOTONIC, SIGALRM, 0), 200, 0);
  __asm__ volatile("syscall\n1: lea 1b(%%rip), %1"
                   : "+a"(result), "=r"(end)
                   : "D"((long)ends[0]), "S"(&byte), "d"(1L)
                   : "rcx", "r11", "memory");
  CHECK_EQ(result, expected);
  return instruction - end;
}

static void Measure(int signo) {
  depth = stack + sizeof stack - (char*)__builtin_frame_address(0);
  siglongjmp(after_fault, 1);
}

int main(void) {
  const stack_t alternate = {.ss_sp = stack, .ss_size = sizeof stack};
  CHECK_OK(sigaltstack(&alternate, NULL));
  CHECK_OK(pipe(ends));
  Mask(SIG_BLOCK, SIGUSR1);
  CHECK_EQ(InterruptRead(SA_RESTART, 1), -2);
  CHECK(IsBlocked(SIGUSR2));
  CHECK_EQ(InterruptRead(0, -EINTR), 0);

  volatile int* volatile nowhere = (int*)16;
  Handle(SIGSEGV, Measure, SA_ONSTACK);
  if (sigsetjmp(after_fault, 1) == 0) *nowhere = 1;
  CHECK_RANGE(depth, 1, sysconf(_SC_MINSIGSTKSZ) + 1024);
}
