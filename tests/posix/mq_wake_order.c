// Each message goes to the most urgent receiver.

#include "tests/posix/check.h"
#include "tests/posix/queue.h"

static mqd_t queue;

static void* Wait(void* letter) {
  char message[kMessageSize];
  CHECK_EQ(mq_receive(queue, message, sizeof message, NULL), 1);
  Note(letter);
  return NULL;
}

static void Release(void) {
  for (int i = 1; i <= 5; ++i) {
    CHECK_OK(mq_send(queue, "x", 1, 0));
    CHECK_EQ(strlen(Trace()), i);
  }
}

int main(void) {
  FifoOnOneCore(1);
  queue = NewQueue(1);
  CheckWakeOrder(Wait, Release);
}
