// A message queue that leaves no name behind.

#ifndef RTSHIM_TESTS_POSIX_QUEUE_H_
#define RTSHIM_TESTS_POSIX_QUEUE_H_

#include <mqueue.h>

#include "tests/posix/check.h"

enum { kMessageSize = 8 };

static inline mqd_t NewQueue(int capacity) {
  struct mq_attr attr = {.mq_maxmsg = capacity, .mq_msgsize = kMessageSize};
  char name[32];
  snprintf(name, sizeof name, "/rtshim-test-%d", getpid());
  const mqd_t queue = mq_open(name, O_CREAT | O_EXCL | O_RDWR, 0600, &attr);
  CHECK(queue != (mqd_t)-1);
  CHECK_OK(mq_unlink(name));
  return queue;
}

#endif  // RTSHIM_TESTS_POSIX_QUEUE_H_
