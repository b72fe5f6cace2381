// A real fault reaches the handler with its address, and the access is retried.

#include <sys/mman.h>

#include "tests/posix/check.h"

static volatile char* page;

static void Repair(int signo, siginfo_t* info, void* context) {
  CHECK_EQ(info->si_addr, page + 5);
  CHECK_EQ(info->si_code, SEGV_ACCERR);
  CHECK_OK(mprotect((void*)page, 4096, PROT_READ | PROT_WRITE));
  Note("f");
}

static void* Touch(void* arg) {
  CHECK_OK(mprotect((void*)page, 4096, PROT_NONE));
  page[5] = 9;
  CHECK_EQ(page[5], 9);
  return NULL;
}

int main(void) {
  page = mmap(NULL, 4096, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  HandleWithInfo(SIGSEGV, Repair, 0);
  Touch(NULL);
  Join(Spawn(Touch, NULL));
  CHECK_STR(Trace(), "ff");
}
