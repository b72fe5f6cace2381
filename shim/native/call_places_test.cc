#include "shim/native/call_places.h"

#include <gtest/gtest.h>

#include <cstdint>
#include <set>

namespace rtshim {
namespace {

[[gnu::noinline]] uint64_t Entry(CallPlaces& places) {
  return places.PlaceOf(
      {reinterpret_cast<uintptr_t>(__builtin_return_address(0)),
       reinterpret_cast<uintptr_t>(__builtin_dwarf_cfa())});
}

[[gnu::noinline]] void Wrapper(CallPlaces& places, std::set<uint64_t>& seen) {
  seen.insert(Entry(places));
}

TEST(CallPlacesTest, CallsThroughOneWrapperDifferByWhereThatWasCalled) {
  CallPlaces places;
  std::set<uint64_t> seen;
  for (int round = 0; round < 3; ++round) {
    Wrapper(places, seen);
    Wrapper(places, seen);
  }
  EXPECT_EQ(seen.size(), 2);
}

}  // namespace

}  // namespace rtshim
