// A wait for an interrupt yields to signals and cancellation, and a child has
// no devices.
//
//| interrupts = [{name = "a", period = "10 ms"}]

#include "check.h"
// After _GNU_SOURCE.
#include <sys/wait.h>

static void Ignore(int signal) { (void)signal; }

static void* Wait(void* file) {
  AwaitInterrupt(*(int*)file);
  return NULL;
}

int main(void) {
  int uio = OpenDevice("/dev/uio0");
  uint32_t count = 0;
  sigaction(SIGALRM, &(struct sigaction){.sa_handler = Ignore}, NULL);
  ualarm(1000, 0);
  EXPECT_ERROR(read(uio, &count, sizeof count), EINTR);
  (void)signal(SIGALRM, Ignore);  // Which restarts.
  ualarm(1000, 0);
  EXPECT_EQ(AwaitInterrupt(uio), 1);

  const pthread_t thread = StartThread(Wait, &uio);
  usleep(100);
  pthread_cancel(thread);
  void* result = NULL;
  pthread_join(thread, &result);
  EXPECT(result == PTHREAD_CANCELED);

  if (fork() == 0) {
    EXPECT_ERROR(read(uio, &count, sizeof count), ENODEV);
    EXPECT_ERROR(open("/dev/uio0", O_RDWR), ENODEV);
    return 0;
  }
  int status = -1;
  wait(&status);
  EXPECT_EQ(status, 0);
  return 0;
}
