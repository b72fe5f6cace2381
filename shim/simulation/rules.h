// The target's [[threads]] rules, laid over what the program asks for.

#ifndef RTSHIM_SHIM_SIMULATION_RULES_H_
#define RTSHIM_SHIM_SIMULATION_RULES_H_

#include <cstddef>

#include "shim/native/native_thread.h"

namespace rtshim {

// Gives the task its request, changed by every rule that matches, in order.
// Call it before the thread starts, and when its request or its name changes.
void ApplyRequest(Thread& thread);

inline constexpr size_t kLongestThreadName = 15;
// Cuts a longer name short.
void Rename(Thread& thread, const char* name);

// Warns of each rule that no thread has matched.
void WarnOfUnusedRules();

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_RULES_H_
