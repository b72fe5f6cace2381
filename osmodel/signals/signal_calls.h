// What a thread can ask for: to send signals, and to wait for them.

#ifndef RTSHIM_OSMODEL_SIGNALS_SIGNAL_CALLS_H_
#define RTSHIM_OSMODEL_SIGNALS_SIGNAL_CALLS_H_

#include <cstddef>
#include <optional>
#include <vector>

#include "osmodel/process/caller.h"

namespace rtshim {

// To `receiver`, or to the caller's process if that is null. The number 0 only
// asks whether the receiver exists.
Error SendSignal(Caller& self, Thread* receiver, const Signal& signal);

// Waits until a handler is ready to run, with `blocked` for a mask until then.
void AwaitHandler(Caller& self, SignalSet blocked);

// Waits for a signal in `wanted`, and takes it.
Error AwaitSignal(Caller& self, SignalSet wanted, Timeout timeout,
                  Signal& taken);

// As a read of a signalfd, which has room for `most` signals. It does not wait.
std::vector<Signal> TakeSignalsForFile(Caller& self, SignalSet wanted,
                                       size_t most);

// Without a `stack`, handlers use the thread's own again.
Error SetAlternateStack(Thread& thread, std::optional<AlternateStack> stack,
                        Address stack_pointer);

// Whether a signal from outside could set one of its blocked threads going.
// Relatives may send any signal, and a person only the usual few.
bool SignalCouldWakeThread(const Process& process, bool has_relatives);

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_SIGNALS_SIGNAL_CALLS_H_
