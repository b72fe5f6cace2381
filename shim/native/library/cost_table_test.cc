#include "shim/native/library/cost_table.h"

#include <gtest/gtest.h>

namespace rtshim::library {
namespace {

TEST(CostTable, TellsTheRowsThatWereAdded) {
  const auto table =
      CostTable::Parse("format 1\nrand 85\n(added)\nhtonl 2\n", "own.costs");
  ASSERT_TRUE(table.ok());
  EXPECT_FALSE(table->Find("rand")->is_row_added);
  EXPECT_TRUE(table->Find("htonl")->is_row_added);
  EXPECT_FALSE(table->Find("ntohl").has_value());
}

TEST(CostTable, TellsTheModelsThatWereAdded) {
  const auto table = CostTable::Parse(
      "format 1\nmemcpy 16\n_ZNSi4readEPcl 107\n", "own.costs");
  ASSERT_TRUE(table.ok());
  EXPECT_FALSE(table->Find("memcpy")->is_model_added);
  EXPECT_TRUE(table->Find("_ZNSi4readEPcl")->is_model_added);
  EXPECT_FALSE(table->Find("_ZNSi4readEPcl")->is_row_added);
}

}  // namespace
}  // namespace rtshim::library
