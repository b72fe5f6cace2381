// Gives every address of the host its place on the target.
//
// Variables lie where the target's linker puts them. The heap and the main
// stack each lie at a fixed place. Every other mapping gets the highest free
// place when it is first touched, as Linux would give it, and keeps its
// offsets. So nothing depends on where the host put anything.
//
// The target has 32 GiB of addresses. Beyond that they are used twice.

#ifndef RTSHIM_SHIM_SIMULATION_MEMORY_ADDRESS_SPACE_H_
#define RTSHIM_SHIM_SIMULATION_MEMORY_ADDRESS_SPACE_H_

#include <cstdint>
#include <map>
#include <optional>

#include "hal/cache/access_list.h"
#include "hal/cache/tag_array.h"

namespace rtshim {

class AddressSpace {
 public:
  // Short of the end, so that no access runs over it.
  static constexpr uint64_t kSize = kAddressSpace - (1 << 26);
  static constexpr uint64_t kHeap = uint64_t{1} << 32;
  static constexpr uint64_t kLongestHeap = 3 * kHeap;
  static constexpr uint64_t kStackTop = kSize - (1 << 26);
  static constexpr uint64_t kLongestStack = 1 << 30;

  // A window that holds `address`. Windows that overlap agree.
  AddressWindow Translate(uint64_t address);

  // Does nothing if it overlaps an earlier one.
  void AddVariables(const AddressWindow& variables);
  // Without `target`, it is placed when it is first touched.
  void Map(uint64_t begin, uint64_t size, std::optional<uint64_t> target = {});
  // Returns whether any window that was given out is now wrong.
  bool Unmap(uint64_t begin, uint64_t size);
  // Of the part of the target's memory that holds `place`.
  static const char* NameOf(uint64_t place);

 private:
  struct Region {
    uint64_t end;
    std::optional<uint64_t> target;
    bool allocated = false;
  };
  using Regions = std::map<uint64_t, Region>;

  static constexpr uint64_t kMappingsTop = (kSize << 20) - (uint64_t{1} << 31);

  bool Cut(Regions& regions, uint64_t begin, uint64_t end);
  uint64_t Allocate(uint64_t size);
  void Free(uint64_t begin, uint64_t end);

  Regions variables_;
  Regions mappings_;
  // From the end of each free range of the target to its start.
  std::map<uint64_t, uint64_t, std::greater<>> holes_ = {{kMappingsTop, 0}};
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_MEMORY_ADDRESS_SPACE_H_
