// The parts of a process's memory that other processes can see.

#ifndef RTSHIM_OSMODEL_PROCESS_SHARED_MAPPINGS_H_
#define RTSHIM_OSMODEL_PROCESS_SHARED_MAPPINGS_H_

#include <cstdint>
#include <vector>

#include "osmodel/process/partner.h"
#include "osmodel/sched/wait_key.h"

namespace rtshim {

struct SharedMapping {
  Address begin;
  Address end;
  Partner partner;
};

class SharedMappings {
 public:
  bool empty() const { return mappings_.empty(); }
  const std::vector<SharedMapping>& all() const { return mappings_; }

  // Null if `address` is private. Valid until the next change.
  const SharedMapping* At(Address address) const {
    for (const SharedMapping& mapping : mappings_) {
      if (address >= mapping.begin && address < mapping.end) return &mapping;
    }
    return nullptr;
  }

  void Add(Address begin, uint64_t size, Partner partner) {
    mappings_.push_back({begin, begin + size, partner});
  }
  // Up to the end of the last page.
  void Remove(Address begin, uint64_t size);
  // After a fork, a relative has them all.
  void MarkShared();

 private:
  std::vector<SharedMapping> mappings_;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_PROCESS_SHARED_MAPPINGS_H_
