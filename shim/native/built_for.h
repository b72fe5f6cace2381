// Whether rebuilt code carries what the target of this run needs.

#ifndef RTSHIM_SHIM_NATIVE_BUILT_FOR_H_
#define RTSHIM_SHIM_NATIVE_BUILT_FOR_H_

#include "target/target.h"

namespace rtshim {

// Returns the target whose text is `built_for`, or ends the run with the flag
// to rebuild with.
Target CheckBuiltFor(const char* built_for, const Target& wanted);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_BUILT_FOR_H_
