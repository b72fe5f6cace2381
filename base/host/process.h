// This host process, others, and waiting for them in host time.

#ifndef RTSHIM_BASE_HOST_PROCESS_H_
#define RTSHIM_BASE_HOST_PROCESS_H_

#include <atomic>
#include <cstdint>

namespace rtshim::host {

int ProcessId();

// Whether the process has ended, be it reaped or not.
bool HasEnded(int pid);

// Ends the process at once, without exit handlers.
[[noreturn]] void Exit(int status);

// The same by the default action of a signal.
[[noreturn]] void DieBy(int signal);

void RestoreDefaultAction(int signal);
// Sets the mask of this host thread, and returns the mask before.
uint64_t SetSignalMask(uint64_t mask);

void Yield();
void Sleep(int64_t nanos);

// Sleeps while `word` holds `value`, for at most `nanos`. The word may be in
// memory that processes share.
void SleepWhile(const std::atomic<uint32_t>& word, uint32_t value,
                int64_t nanos);
void WakeOne(const std::atomic<uint32_t>& word);

}  // namespace rtshim::host

#endif  // RTSHIM_BASE_HOST_PROCESS_H_
