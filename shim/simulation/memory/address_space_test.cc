#include "shim/simulation/memory/address_space.h"

#include <gtest/gtest.h>

namespace rtshim {
namespace {

constexpr uint64_t kPage = 4096;

uint64_t Place(AddressSpace& space, uint64_t address) {
  const AddressWindow window = space.Translate(address);
  EXPECT_TRUE(window.Contains(address));
  EXPECT_LE(window.target + window.size, AddressSpace::kSize);
  return window.target + (address - window.begin);
}

TEST(AddressSpace, PlacesDoNotDependOnTheHostsAddresses) {
  const auto places = [](uint64_t first, uint64_t second) {
    AddressSpace space;
    // As malloc gets an aligned arena: too much, and then trimmed.
    space.Map(first, 16 * kPage);
    const uint64_t aligned = (first + (8 * kPage) - 1) & -(8 * kPage);
    space.Unmap(first, aligned - first);
    space.Unmap(aligned + (8 * kPage), first + (8 * kPage) - aligned);
    space.Map(second, 3 * kPage);
    return std::array{Place(space, second + 5), Place(space, aligned + 9000)};
  };
  EXPECT_EQ(places(0x7f0000001000, 0x10000), places(0x55000, 0x7e0000006000));
}

TEST(AddressSpace, AFreedPlaceIsUsedAgain) {
  AddressSpace space;
  for (const uint64_t host : {1, 2, 3}) space.Map(host << 20, kPage);
  const uint64_t top = Place(space, 1 << 20);
  EXPECT_EQ(Place(space, 2 << 20), top - kPage);
  EXPECT_EQ(Place(space, 3 << 20), top - (2 * kPage));
  EXPECT_TRUE(space.Unmap(1 << 20, kPage));
  EXPECT_TRUE(space.Unmap(2 << 20, kPage));
  space.Map(9 << 20, 2 * kPage);
  EXPECT_EQ(Place(space, 9 << 20), top - kPage);
}

TEST(AddressSpace, VariablesCutIntoTheirMapping) {
  AddressSpace space;
  space.Map(kPage, kPage);
  space.AddVariables({kPage + 100, 8, 777});
  space.AddVariables({kPage + 104, 8, 999});
  EXPECT_EQ(Place(space, kPage + 104), 781);
  EXPECT_EQ(space.Translate(kPage).size, 100);
  EXPECT_EQ(space.Translate(kPage + 200).begin, kPage + 108);
}

TEST(AddressSpace, AMappingLargerThanTheTargetWrapsRound) {
  AddressSpace space;
  const uint64_t begin = uint64_t{1} << 44;
  space.Map(begin, 3 * AddressSpace::kSize);
  EXPECT_EQ(Place(space, begin + 8),
            Place(space, begin + 8 + (2 * AddressSpace::kSize)));
}

}  // namespace
}  // namespace rtshim
