// Makes rdtsc, rdtscp and __builtin_readcyclecounter() read virtual time, as
// intrinsics and inside inline assembly.

#ifndef RTSHIM_ANNOTATE_COMPILER_CYCLE_COUNTER_H_
#define RTSHIM_ANNOTATE_COMPILER_CYCLE_COUNTER_H_

#include <llvm/IR/Function.h>

#include "annotate/compiler/runtime_interface.h"

namespace rtshim::annotate {

void VirtualizeCycleCounter(llvm::Function& function,
                            const RuntimeInterface& runtime);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_CYCLE_COUNTER_H_
