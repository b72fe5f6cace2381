#include "shim/observe/report/table.h"

#include <gtest/gtest.h>

namespace rtshim {
namespace {

TEST(TableTest, AlignsByCharactersAndDefusesControlCodes) {
  Table table({"name", "time"});
  EXPECT_EQ(table.Render(), "");
  table.Add({"größe\033", "5 µs"});
  table.Add({"a", "1"});
  EXPECT_EQ(table.Render(),
            "\n"
            "  name    time\n"
            "  größe?  5 µs\n"
            "  a          1\n");
}

}  // namespace

}  // namespace rtshim
