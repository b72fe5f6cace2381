// Who can end a wait for a file or for shared memory.

#ifndef RTSHIM_OSMODEL_PROCESS_PARTNER_H_
#define RTSHIM_OSMODEL_PROCESS_PARTNER_H_

#include <cstdint>

namespace rtshim {

// A later one is further out of the model's sight.
enum class Partner : uint8_t {
  kThread,
  // A named object that this process made. Others could open it, which is
  // considered only when nothing else can happen.
  kMostLikelyThread,
  kOutside,
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_PROCESS_PARTNER_H_
