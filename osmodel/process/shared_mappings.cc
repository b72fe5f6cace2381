#include "osmodel/process/shared_mappings.h"

#include <algorithm>
#include <utility>

#include "base/pages.h"

namespace rtshim {

void SharedMappings::Remove(Address begin, uint64_t size) {
  const Address end = WholePages(begin + size);
  for (const SharedMapping& old : std::exchange(mappings_, {})) {
    if (old.begin < begin) {
      mappings_.push_back({old.begin, std::min(old.end, begin), old.partner});
    }
    if (old.end > end) {
      mappings_.push_back({std::max(old.begin, end), old.end, old.partner});
    }
  }
}

void SharedMappings::MarkShared() {
  for (SharedMapping& mapping : mappings_) mapping.partner = Partner::kOutside;
}

}  // namespace rtshim
