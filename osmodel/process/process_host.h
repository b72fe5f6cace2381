// What the model needs of whatever runs a process's code.

#ifndef RTSHIM_OSMODEL_PROCESS_PROCESS_HOST_H_
#define RTSHIM_OSMODEL_PROCESS_PROCESS_HOST_H_

#include <cstdint>
#include <string>

#include "hal/core/core.h"
#include "osmodel/sched/wait_key.h"
#include "osmodel/signals/signal.h"

namespace rtshim {

class ProcessHost {
 public:
  // Each message is shown once.
  virtual void Warn(const std::string& message) = 0;
  // Ends the run, because it cannot be simulated.
  [[noreturn]] virtual void Fail(const std::string& message) = 0;

  // Empty if there is no symbol for it.
  virtual std::string NameOfFunction(Address function) = 0;
  // Whether the shell pattern matches.
  virtual bool Matches(const std::string& pattern, const std::string& text) = 0;

  // The default actions of signals. Stop() returns when the process goes on.
  [[noreturn]] virtual void Terminate(int signal) = 0;
  virtual void Stop(int signal) = 0;
  virtual void SignalActionChanged(int signal, const SignalAction& action) = 0;
  // A signalfd may have become readable, by what core `from` does.
  virtual void SignalQueued(CoreId from) = 0;
  virtual uint64_t MostQueuedSignals() = 0;

 protected:
  ~ProcessHost() = default;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_PROCESS_PROCESS_HOST_H_
