#include "shim/linux/x86_64_abi.h"

#include <gtest/gtest.h>

namespace rtshim {
namespace {

TEST(X8664AbiTest, TheModelsDetailsAreThoseOfASiginfo) {
  const siginfo_t timer = ToSiginfo(
      {.number = SIGALRM, .code = Signal::kFromTimer, .details = {3, 2, 77}});
  EXPECT_EQ(timer.si_timerid, 3);
  EXPECT_EQ(timer.si_overrun, 2);
  EXPECT_EQ(timer.si_value.sival_int, 77);

  siginfo_t child{};
  child.si_pid = 9;
  child.si_status = 4;
  child.si_stime = 5;
  EXPECT_EQ(FromSiginfo(child).details.origin, 9);
  EXPECT_EQ(FromSiginfo(child).details.value, 4);
  EXPECT_EQ(ToSiginfo(FromSiginfo(child)).si_stime, 5);
}

TEST(X8664AbiTest, ASetOfBitsTakesWholeWords) {
  const GuestMemory memory(0);
  const X8664Abi abi(memory);
  EXPECT_EQ(abi.SizeOfBits(0), 0);
  EXPECT_EQ(abi.SizeOfBits(1), 8);
  EXPECT_EQ(abi.SizeOfBits(64), 8);
  EXPECT_EQ(abi.SizeOfBits(65), 16);
}

}  // namespace

}  // namespace rtshim
