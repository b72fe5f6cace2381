// The description of a simulated board and its OS.

#ifndef RTSHIM_TARGET_TARGET_H_
#define RTSHIM_TARGET_TARGET_H_

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/time.h"
#include "target/chain_settings.h"
#include "target/hardware_settings.h"
#include "target/memory_settings.h"
#include "target/os_settings.h"

namespace rtshim {

inline constexpr int kMaxCores = 256;

// A new one does not compile until it has a name here, an InstructionSet in
// annotate/isa/ and a file in target/libraries/.
enum class Isa : uint8_t { kAarch64, kX86_64, kCount };

// As target files, core tables and the names of cost files spell them.
inline constexpr auto kIsaNames =
    std::to_array<std::string_view>({"aarch64", "x86-64"});
static_assert(kIsaNames.size() == static_cast<size_t>(Isa::kCount));

constexpr std::string_view NameOf(Isa isa) {
  return kIsaNames.at(static_cast<size_t>(isa));
}

enum class CpuTiming : uint8_t { kCpi1, kPipeline };

struct CpuSettings {
  Isa isa = Isa::kAarch64;
  std::string model = "cortex-a53";  // As clang's -mcpu spells it.
  int cores = 4;
  int packages = 1;
  Frequency clock{1'000'000'000};
  CpuTiming timing = CpuTiming::kCpi1;
  double library_cpi = 1;
};

struct LibrarySettings {
  std::optional<std::string> costs;
  int default_instructions = 100;
};

struct Target {
  std::string name;  // The preset's name, or the file's without its folder.
  CpuSettings cpu;
  MemorySettings memory;
  EnergySettings energy;
  LibrarySettings library;
  OsSettings os;
  std::vector<ThreadRule> threads;
  std::vector<ChainSettings> chains;
  HardwareSettings hardware;
  SimSettings sim;
};

}  // namespace rtshim

#endif  // RTSHIM_TARGET_TARGET_H_
