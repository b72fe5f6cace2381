#include "shim/linux/buffers.h"

#include <gtest/gtest.h>

#include <array>
#include <cerrno>
#include <cstdint>

namespace rtshim {
namespace {

TEST(BuffersTest, AdvancesAndPrefersWhatWasMovedToAnError) {
  std::array<char, 32> bytes{};
  Buffers buffers(GuestMemory(reinterpret_cast<uintptr_t>(bytes.data())),
                  {8, 10});
  EXPECT_EQ(buffers.Result(-EINTR), -EINTR);
  buffers.Advance(4);
  EXPECT_EQ(buffers.left(), 6);
  EXPECT_EQ(buffers.Front(5).front().iov_base, &bytes[12]);
  EXPECT_EQ(buffers.Front(5).front().iov_len, 5);
  EXPECT_EQ(buffers.Result(-EINTR), 4);
}

}  // namespace

}  // namespace rtshim
