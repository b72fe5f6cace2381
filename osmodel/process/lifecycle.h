// The birth, the name and the end of a thread.

#ifndef RTSHIM_OSMODEL_PROCESS_LIFECYCLE_H_
#define RTSHIM_OSMODEL_PROCESS_LIFECYCLE_H_

#include <optional>
#include <span>
#include <string_view>

#include "osmodel/process/caller.h"
#include "osmodel/process/thread.h"
#include "osmodel/sched/wait_key.h"
#include "osmodel/sync/futex.h"

namespace rtshim {

inline constexpr int kMostThreads = 30'000;

// Starts a thread that inherits from the caller. Null if there can be none.
Thread* CreateThread(Caller& self, Address start_function);

// Cuts a longer name short.
void Rename(Caller& self, Thread& thread, std::string_view name);

// `thread` is cancelled at its next cancellation point, or in the one it is at.
void RequestCancellation(Caller& self, Thread& thread);

// Ends the caller, which holds the robust futexes in `held`, and wakes whoever
// joins it at `tid_word`. The caller must then wait for a turn that never
// comes.
void ExitThread(Caller& self, std::span<const RobustFutex> held,
                const std::optional<FutexWord>& tid_word);

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_PROCESS_LIFECYCLE_H_
