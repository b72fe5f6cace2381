#include "shim/simulation/guest_memory.h"

#include <gtest/gtest.h>

#include <array>
#include <cstdint>

namespace rtshim {
namespace {

TEST(GuestMemoryTest, AddressesCountFromTheBaseAndNullStaysNull) {
  std::array<char, 16> bytes = {"....name"};
  const GuestMemory memory(reinterpret_cast<uintptr_t>(bytes.data()));
  EXPECT_EQ(memory.At(0), nullptr);
  EXPECT_EQ(memory.String(4), "name");
  EXPECT_EQ(memory.String(4, 2), "na");
  EXPECT_EQ(memory.AddressOf(&bytes[7]), 7);
}

}  // namespace

}  // namespace rtshim
