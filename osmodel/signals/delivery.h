// Runs a thread's signal handlers.

#ifndef RTSHIM_OSMODEL_SIGNALS_DELIVERY_H_
#define RTSHIM_OSMODEL_SIGNALS_DELIVERY_H_

#include <cstdint>

#include "osmodel/process/caller.h"
#include "osmodel/signals/signal.h"

namespace rtshim {

// How the first handler was installed, which decides about an interrupted call.
enum class Delivered : uint8_t { kNoHandler, kRestartingHandler, kHandler };

// Runs the handlers of every signal that `self` does not block.
Delivered DeliverSignals(Caller& self);

// Runs the handler of one signal, which is caught.
void RunHandler(Caller& self, const Signal& signal);

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_SIGNALS_DELIVERY_H_
