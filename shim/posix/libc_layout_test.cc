#include "shim/posix/libc_layout.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>
#include <semaphore.h>
#include <unistd.h>

#include <ctime>

namespace rtshim {
namespace {

// Stands in for a libc that keeps a semaphore's value elsewhere.
bool moves_semaphore_value = false;

extern "C" int sem_init(sem_t* semaphore, int /*shared*/,
                        unsigned value) noexcept {
  *semaphore = {};
  reinterpret_cast<unsigned*>(semaphore)[moves_semaphore_value ? 1 : 0] = value;
  return 0;
}

TEST(LibcLayoutTest, KnowsTheClockOfThisLibcsConditionVariables) {
  ASSERT_TRUE(CheckLibcLayout().ok());
  pthread_condattr_t attributes;
  pthread_condattr_init(&attributes);
  pthread_cond_t condition;
  for (const clockid_t clock : {CLOCK_REALTIME, CLOCK_MONOTONIC}) {
    pthread_condattr_setclock(&attributes, clock);
    pthread_cond_init(&condition, &attributes);
    EXPECT_EQ(libc::ConditionFlags(&condition),
              clock == CLOCK_MONOTONIC ? libc::kMonotonicCondition : 0);
  }
}

TEST(LibcLayoutTest, NamesALayoutThatDiffers) {
  moves_semaphore_value = true;
  EXPECT_THAT(CheckLibcLayout().message(), testing::HasSubstr("the sem_t of"));
  moves_semaphore_value = false;
}

TEST(LibcLayoutTest, FindsTheTidInAThreadsDescriptor) {
  EXPECT_NE(FindTidWord(pthread_self(), gettid()), nullptr);
}

}  // namespace

}  // namespace rtshim
