// Calls that answer a bad pointer with an error, or do not look at it.

#include <sys/mman.h>
#include <sys/socket.h>
#include <sys/syscall.h>

#include "tests/posix/check.h"

static void Sockets(void* bad) {
  int ends[2];
  char byte;
  CHECK_OK(socketpair(AF_UNIX, SOCK_DGRAM, 0, ends));
  CHECK_EQ(write(ends[1], "x", 1), 1);
  CHECK_ERRNO(recvmsg(ends[0], bad, 0), EFAULT);
  CHECK_ERRNO(recvmmsg(ends[0], bad, 1, 0, NULL), EFAULT);
  CHECK_ERRNO(sendmsg(ends[0], bad, 0), EFAULT);

  struct msghdr header = {.msg_iov = bad, .msg_iovlen = 1};
  CHECK_ERRNO(recvmsg(ends[0], &header, 0), EFAULT);
  CHECK_ERRNO(recvmsg(-1, &header, 0), EBADF);
  header.msg_iovlen = 1 << 20;
  CHECK_ERRNO(recvmsg(ends[0], &header, 0), EMSGSIZE);
  CHECK_ERRNO(recvmsg(-1, &header, 0), EBADF);

  struct iovec buffer = {&byte, 1};
  struct msghdr* constant = mmap(NULL, 4096, PROT_READ | PROT_WRITE,
                                 MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  *constant = (struct msghdr){.msg_iov = &buffer, .msg_iovlen = 1};
  CHECK_OK(mprotect(constant, 4096, PROT_READ));
  CHECK_ERRNO(recvmsg(ends[0], constant, 0), EFAULT);
}

int main(void) {
  void* bad = mmap(NULL, 4096, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  // The program's own handler must hear of none of this.
  Handle(SIGSEGV, _exit, 0);
  Sockets(bad);

  CHECK_ERRNO(syscall(SYS_rt_sigqueueinfo, getppid(), 0, bad), EFAULT);
  CHECK_ERRNO(syscall(SYS_execve, "/bin/false", bad, NULL), EFAULT);

  clockid_t parents;
  CHECK_OK(clock_getcpuclockid(getppid(), &parents));
  CHECK_ERRNO(clock_gettime(parents, bad), EFAULT);
  CHECK_ERRNO(syscall(SYS_clock_gettime, parents, NULL), EFAULT);
  CHECK_ERRNO(syscall(SYS_clock_gettime, 1000, NULL), EINVAL);

  pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
  CHECK_OK(pthread_mutex_timedlock(&mutex, bad));
}
