#include "base/pages.h"

#include <gtest/gtest.h>

#include <cstdint>

namespace rtshim {
namespace {

TEST(WholePages, RoundsUp) {
  EXPECT_EQ(WholePages(0), 0);
  EXPECT_EQ(WholePages(1), 4096);
  EXPECT_EQ(WholePages(4096), 4096);
  EXPECT_EQ(WholePages(4097), 8192);
}

TEST(WholePages, KeepsTheUpperBitsOfAnAddress) {
  EXPECT_EQ(WholePages(uint64_t{0xffff'8000'0000'0001}), 0xffff'8000'0000'1000);
}

}  // namespace
}  // namespace rtshim
