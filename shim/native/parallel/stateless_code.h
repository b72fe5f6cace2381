// Library code without state that threads share, which may therefore run on any
// host thread and in any order.

#ifndef RTSHIM_SHIM_NATIVE_PARALLEL_STATELESS_CODE_H_
#define RTSHIM_SHIM_NATIVE_PARALLEL_STATELESS_CODE_H_

#include <utility>
#include <vector>

namespace rtshim {

class StatelessCode {
 public:
  StatelessCode();

  bool Contains(const void* address) const;

 private:
  std::vector<std::pair<const void*, const void*>> ranges_;  // Sorted.
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_PARALLEL_STATELESS_CODE_H_
