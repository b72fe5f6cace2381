// A hardware scheduler feeds threads: by priority, and from an atomic queue one
// job at a time.
//
//| devices = [{name = "sso", type = "scheduler", resource = "workers"}]
//| [[resources]]
//| name = "workers"
//| kind = "cores"
//| units = 2
//| discipline = "priority"
//| atomic_queues = [1]
//? .resources.workers | .served == 5 and .queue_length.max == 5

#include "check.h"

static int64_t begun[5];

static void* Work(void* unused) {
  const int sso = OpenDevice("/dev/sso");
  struct WorkItem item;
  while (read(sso, &item, sizeof item) == sizeof item) {
    begun[item.tag] = Elapsed();
    SleepTo((begun[item.tag] / MILLISECOND + item.size) * MILLISECOND);
  }
  return unused;
}

int main(void) {
  const struct WorkItem items[] = {{.tag = 0, .size = 9, .queue = 1},
                                   {.tag = 1, .size = 1, .queue = 1},
                                   {.tag = 2, .size = 1},
                                   {.tag = 3, .size = 1},
                                   {.tag = 4, .size = 2, .priority = 7}};
  EXPECT_EQ(write(open("/dev/sso", O_WRONLY), items, sizeof items),
            sizeof items);
  SleepTo(MILLISECOND);
  StartThread(Work, NULL);
  StartThread(Work, NULL);
  SleepTo(20 * MILLISECOND);
  const int expected_ms[] = {1, 10, 3, 4, 1};
  for (int i = 0; i < 5; ++i) EXPECT_EQ(begun[i] / MILLISECOND, expected_ms[i]);
  EXPECT_ERROR(open("/dev/sso", O_RDWR), EBUSY);
  return 0;
}
