#include "shim/simulation/signal_mailbox.h"

#include <gtest/gtest.h>

namespace rtshim {
namespace {

TEST(SignalMailboxTest, KeepsTheEarliestInOrderWhenItOverflows) {
  SignalMailbox mailbox;
  for (int code = 0; code < 1000; ++code) mailbox.Put({.code = code});
  int taken = 0;
  while (!mailbox.empty()) EXPECT_EQ(mailbox.Take().code, taken++);
  EXPECT_EQ(taken, 256);
}

}  // namespace

}  // namespace rtshim
