#include "base/output_name.h"

#include <gtest/gtest.h>

namespace rtshim {
namespace {

TEST(OutputNameTest, OnlyPercentPIsReplaced) {
  EXPECT_EQ(ExpandOutputName("%p/50%%-%d.%p.json", 7), "7/50%%-%d.7.json");
}

TEST(OutputNameTest, AnEscapedPathComesBack) {
  for (const char* path : {"a%p", "%%p", "%%%p%", "plain"}) {
    EXPECT_EQ(ExpandOutputName(EscapeOutputName(path), 7), path);
  }
}

}  // namespace

}  // namespace rtshim
