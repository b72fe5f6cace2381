
#include "shim/native/host/symbols.h"

#include <gtest/gtest.h>

#include <array>

namespace sample {

std::array<int, 8> table;

[[gnu::noinline]] int Twice(int n) { return 2 * n; }

}  // namespace sample

namespace rtshim::host {
namespace {

TEST(SymbolsTest, NamesAVariableWithTheOffsetIntoIt) {
  EXPECT_EQ(VariableAt(&sample::table), "sample::table");
  EXPECT_EQ(SymbolAt(&sample::table[2]), "sample::table+8");
}

TEST(SymbolsTest, NamesAFunctionFromAnyAddressInIt) {
  const char* code = reinterpret_cast<const char*>(&sample::Twice);
  EXPECT_EQ(SymbolAt(code + 1), "sample::Twice");
  EXPECT_EQ(VariableAt(code), "");
}

TEST(SymbolsTest, KnowsNothingOnTheStack) {
  const int local = 0;
  EXPECT_EQ(SymbolAt(&local), "");
}

}  // namespace
}  // namespace rtshim::host
