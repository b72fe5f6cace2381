#include "shim/native/costs/os_calls.h"

#include <gtest/gtest.h>

namespace rtshim {
namespace {

TEST(OsCalls, AreTheWrappersOfTheSystemsLibraries) {
  for (const char* symbol :
       {"clock_nanosleep", "sigwait", "timerfd_settime", "pread64", "mmap",
        "pthread_create", "__poll_chk", "_ZNSt6thread4joinEv"}) {
    EXPECT_TRUE(IsForOs(symbol)) << symbol;
  }
  for (const char* symbol : {"strlen", "poll_chk", "_ZNSt6thread", ""})
    EXPECT_FALSE(IsForOs(symbol)) << symbol;
}

TEST(OsCalls, AreNotTheNamesakesInOtherLibraries) {
  for (const char* symbol : {"sigmoid_filter", "timer_wheel_run", "clock_sync",
                             "sem_parse", "write64", "pthread_pool_run"}) {
    EXPECT_TRUE(IsNamedLikeSystemCall(symbol)) << symbol;
    EXPECT_FALSE(IsForOs(symbol)) << symbol;
  }
}

}  // namespace
}  // namespace rtshim
