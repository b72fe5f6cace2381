// How code that was built for a target with caches tells the runtime what it
// touches.
//
// For each access it writes a Record at HostState::records and moves that on,
// with no test and no call; in between calls it may keep the pointer in a
// register. Every round of a loop spends some of the budget, and that bounds
// the number of records.
//
// The second half of a record is the site's word, which the runtime sets when
// the module registers, plus the upper half of what is spent less the budget.
// So the word's lower half names the site, and its upper half can add the time
// that the code has run but not yet counted. Zero names a site that is ignored.

#ifndef RTSHIM_ANNOTATE_ABI_MEMORY_ABI_H_
#define RTSHIM_ANNOTATE_ABI_MEMORY_ABI_H_

#include <array>
#include <cstdint>

namespace rtshim::abi {

struct Record {
  uint64_t address;  // The host's, or zero for a site with a section.
  uint64_t word;
};

enum class SiteKind : uint8_t {
  kLoad,
  kStore,
  kFetch,
  kLength,  // Its address is the size of the range that follows.
  kLoadRange,
  kStoreRange,
};

struct AccessSite {
  uint32_t function;
  int32_t pending;  // The chain of segments that is not counted yet.
  // Code and constants exist only on the target. Otherwise this is kNone.
  int32_t section;
  uint32_t offset;
  uint16_t bytes;
  uint8_t count;  // Neighbouring loads, or stores, share a record.
  SiteKind kind;
};

// The output sections of the target's binary. Each takes its input sections in
// the order of the link.
enum class Area : uint8_t { kText, kReadOnly, kOther, kData, kZeroed };

// Staggered, so that their first lines do not all fall into one set.
inline constexpr std::array<uint64_t, 5> kAreaAddresses = {
    0x0040'0000, 0x1001'0400, 0x1802'0a00, 0x2003'1000, 0x3004'1800};

struct TargetSection {
  uint64_t size;
  uint64_t group;  // Unless zero, only the first with this value is linked.
  uint32_t alignment;
  uint32_t area;
};

struct Variable {
  const void* host_address;
  const char* name;  // Its symbol, or null.
  uint64_t size;
  uint64_t offset;
  uint64_t section;
};

struct MemoryTables {
  const AccessSite* sites;
  uint64_t* words;  // One for each site.
  const TargetSection* sections;
  const Variable* variables;
  uint32_t site_count;
  uint32_t section_count;
  uint32_t variable_count;
};

}  // namespace rtshim::abi

#endif  // RTSHIM_ANNOTATE_ABI_MEMORY_ABI_H_
