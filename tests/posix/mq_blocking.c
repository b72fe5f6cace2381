// A full queue blocks its sender and an empty one its receiver, up to a
// deadline.

#include "tests/posix/check.h"
#include "tests/posix/queue.h"

static mqd_t queue;

static void* Receive(void* arg) {
  char message[kMessageSize];
  for (int i = 0; i < 5; ++i) {
    SleepMs(1);
    CHECK_EQ(mq_receive(queue, message, sizeof message, NULL), 1);
    Note(message);
  }
  const struct timespec end = After(CLOCK_REALTIME, 3);
  CHECK_ERRNO(mq_timedreceive(queue, message, sizeof message, NULL, &end),
              ETIMEDOUT);
  CHECK_GE(Read(CLOCK_REALTIME), Nanos(end));
  return NULL;
}

int main(void) {
  queue = NewQueue(1);
  CHECK_OK(mq_send(queue, "a", 1, 0));
  const struct timespec end = After(CLOCK_REALTIME, 3);
  CHECK_ERRNO(mq_timedsend(queue, "x", 1, 0, &end), ETIMEDOUT);
  CHECK_GE(Read(CLOCK_REALTIME), Nanos(end));
  const pthread_t thread = Spawn(Receive, NULL);
  for (const char* letter = "bcde"; *letter; ++letter)
    CHECK_OK(mq_send(queue, letter, 1, 0));
  Join(thread);
  CHECK_STR(Trace(), "abcde");
}
