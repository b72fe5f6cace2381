// A message in an empty queue notifies once, by signal or in a thread.

#include "tests/posix/check.h"
#include "tests/posix/queue.h"

static void Notify(union sigval value) { sem_post(value.sival_ptr); }

int main(void) {
  const mqd_t queue = NewQueue(2);
  char message[kMessageSize];
  Mask(SIG_BLOCK, SIGUSR1);
  const struct sigevent by_signal = {.sigev_notify = SIGEV_SIGNAL,
                                     .sigev_signo = SIGUSR1};
  CHECK_OK(mq_notify(queue, &by_signal));
  CHECK_ERRNO(mq_notify(queue, &by_signal), EBUSY);
  CHECK_OK(mq_send(queue, "x", 1, 0));
  CHECK_EQ(Take(SIGUSR1).si_code, SI_MESGQ);
  CHECK_EQ(mq_receive(queue, message, sizeof message, NULL), 1);
  static sem_t called;
  sem_init(&called, 0, 0);
  const struct sigevent by_thread = {.sigev_notify = SIGEV_THREAD,
                                     .sigev_notify_function = Notify,
                                     .sigev_value.sival_ptr = &called};
  CHECK_OK(mq_notify(queue, &by_thread));
  CHECK_OK(mq_send(queue, "x", 1, 0));
  CHECK_OK(sem_wait(&called));
  CHECK(!IsPending(SIGUSR1));
}
