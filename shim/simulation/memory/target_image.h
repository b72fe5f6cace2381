// The code and the variables of the target's binary, laid out as its linker
// does.
//
// Modules register in the order of the link, so each section goes at the end of
// its area. The program has the addresses that `--rtshim-target-binary` writes;
// each shared library has the same, moved up by a step of its own.

#ifndef RTSHIM_SHIM_SIMULATION_MEMORY_TARGET_IMAGE_H_
#define RTSHIM_SHIM_SIMULATION_MEMORY_TARGET_IMAGE_H_

#include <array>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "annotate/abi/memory_abi.h"
#include "shim/simulation/memory/address_space.h"

namespace rtshim {

class TargetImage {
 public:
  // `library` tells the shared libraries apart, and is null for the program.
  // Returns the address of each section.
  std::vector<uint64_t> Link(const abi::MemoryTables& tables,
                             const void* library, AddressSpace& space);

  struct Variable {
    std::string symbol;
    uint64_t address;
    uint64_t size;
  };
  // Null unless a variable that can be written holds `address`.
  const Variable* VariableAt(uint64_t address) const;

 private:
  struct Binary {
    std::array<uint64_t, abi::kAreaAddresses.size()> ends = abi::kAreaAddresses;
    std::map<uint64_t, uint64_t> groups;
  };

  std::map<const void*, Binary> binaries_;
  uint64_t libraries_ = 0;
  std::vector<Variable> variables_;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_MEMORY_TARGET_IMAGE_H_
