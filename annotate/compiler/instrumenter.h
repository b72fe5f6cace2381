// Makes the host's code for a function charge its plan, and call the runtime.
//
// Most edges cost no instruction. Each block takes over what is pending on its
// most frequent incoming edge, and only the other edges add their difference.
// The budget is tested at the head of each loop, and before the first call of a
// path that could be part of a recursion.

#ifndef RTSHIM_ANNOTATE_COMPILER_INSTRUMENTER_H_
#define RTSHIM_ANNOTATE_COMPILER_INSTRUMENTER_H_

#include "annotate/compiler/access_recorder.h"
#include "annotate/compiler/cost_plan.h"
#include "annotate/compiler/effects.h"
#include "annotate/compiler/function_clones.h"
#include "annotate/compiler/runtime_interface.h"

namespace rtshim::annotate {

struct ModuleFacts {
  RuntimeInterface& runtime;
  const CallEffects& effects;
  const FunctionClones& clones;
};

// `recorder` is null for a target without caches.
void Instrument(const CostPlan& plan, const ModuleFacts& facts,
                AccessRecorder* recorder = nullptr);

}  // namespace rtshim::annotate

#endif  // RTSHIM_ANNOTATE_COMPILER_INSTRUMENTER_H_
