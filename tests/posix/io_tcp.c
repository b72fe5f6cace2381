// accept, connect and MSG_WAITALL block one thread each, over loopback.

#include <netinet/in.h>
#include <sys/socket.h>

#include "tests/posix/check.h"

static struct sockaddr_in address = {.sin_family = AF_INET};

static void* Client(void* arg) {
  int fd = socket(AF_INET, SOCK_STREAM, 0);
  char byte;
  SleepMs(2);
  CHECK_OK(connect(fd, &address, sizeof address));
  WriteLater(&fd);
  WriteLater(&fd);
  CHECK_EQ(recv(fd, &byte, 1, 0), 0);
  return NULL;
}

int main(void) {
  const int listener = socket(AF_INET, SOCK_STREAM, 0);
  socklen_t size = sizeof address;
  char buffer[2];
  address.sin_addr.s_addr = htonl(INADDR_LOOPBACK);
  CHECK_OK(bind(listener, &address, size));
  CHECK_OK(getsockname(listener, &address, &size));
  CHECK_OK(listen(listener, 1));
  const pthread_t client = Spawn(Client, NULL);
  const int fd = accept(listener, NULL, NULL);
  CHECK_EQ(recv(fd, buffer, 2, MSG_WAITALL), 2);
  CHECK_OK(shutdown(fd, SHUT_WR));
  Join(client);
}
