#include "osmodel/process/shared_mappings.h"

#include <gtest/gtest.h>

namespace rtshim {
namespace {

TEST(SharedMappingsTest, RemovingTheMiddleLeavesBothEnds) {
  SharedMappings mappings;
  mappings.Add(0x1000, 0x3000, Partner::kThread);
  mappings.Remove(0x2000, 1);
  EXPECT_NE(mappings.At(0x1fff), nullptr);
  EXPECT_EQ(mappings.At(0x2fff), nullptr);
  EXPECT_EQ(mappings.At(0x4000), nullptr);
  mappings.MarkShared();
  EXPECT_EQ(mappings.At(0x3000)->partner, Partner::kOutside);
}

}  // namespace

}  // namespace rtshim
