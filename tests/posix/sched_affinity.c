// A thread stays within its mask, which is inherited or given at creation.

#include "tests/posix/check.h"

static void* Core(void* arg) {
  cpu_set_t set;
  CHECK_OK(pthread_getaffinity_np(pthread_self(), sizeof set, &set));
  CHECK_EQ(CPU_COUNT(&set), 1);
  SleepMs(1);
  CHECK(CPU_ISSET(sched_getcpu(), &set));
  return (void*)(intptr_t)sched_getcpu();
}

int main(void) {
  cpu_set_t all, set;
  CHECK_OK(sched_getaffinity(0, sizeof all, &all));
  for (int core = 0; core < CPU_SETSIZE; ++core) {
    if (!CPU_ISSET(core, &all)) continue;
    pthread_attr_t attr;
    pthread_t thread;
    CPU_ZERO(&set);
    CPU_SET(core, &set);
    pthread_attr_init(&attr);
    CHECK_OK(pthread_attr_setaffinity_np(&attr, sizeof set, &set));
    CHECK_OK(pthread_create(&thread, &attr, Core, NULL));
    CHECK_EQ(Join(thread), core);
    PinTo(core);
    CHECK_EQ(sched_getcpu(), core);
    CHECK_EQ(Join(Spawn(Core, NULL)), core);
  }
  CPU_ZERO(&set);
  CHECK_ERRNO(sched_setaffinity(0, sizeof set, &set), EINVAL);
  CHECK_EQ(pthread_setaffinity_np(pthread_self(), sizeof set, &set), EINVAL);
}
