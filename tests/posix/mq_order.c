// Messages leave by priority, oldest first, and sizes are enforced.

#include "tests/posix/check.h"
#include "tests/posix/queue.h"

int main(void) {
  const mqd_t queue = NewQueue(4);
  char message[kMessageSize + 1] = {0};
  unsigned priority;
  struct mq_attr attr;
  CHECK_OK(mq_send(queue, "c", 1, 1));
  CHECK_OK(mq_send(queue, "a", 1, 5));
  CHECK_OK(mq_send(queue, "b", 1, 5));
  CHECK_ERRNO(mq_send(queue, message, sizeof message, 0), EMSGSIZE);
  CHECK_ERRNO(mq_send(queue, "x", 1, 32768), EINVAL);
  CHECK_ERRNO(mq_receive(queue, message, 1, NULL), EMSGSIZE);
  CHECK_OK(mq_getattr(queue, &attr));
  CHECK_EQ(attr.mq_curmsgs, 3);
  for (int i = 0; i < 3; ++i) {
    CHECK_EQ(mq_receive(queue, message, sizeof message, &priority), 1);
    CHECK_EQ(priority, i < 2 ? 5 : 1);
    Note(message);
  }
  CHECK_STR(Trace(), "abc");
  attr.mq_flags = O_NONBLOCK;
  CHECK_OK(mq_setattr(queue, &attr, NULL));
  CHECK_ERRNO(mq_receive(queue, message, sizeof message, NULL), EAGAIN);
  CHECK_OK(mq_close(queue));
  CHECK_ERRNO(mq_send(queue, "x", 1, 0), EBADF);
}
