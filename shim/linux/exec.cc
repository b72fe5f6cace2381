// exec, and what Linux keeps across it but only the model knows: the
// scheduling request and the alarm. They travel in an environment variable.

#include <absl/strings/escaping.h>
#include <absl/strings/match.h>

#include <cstring>
#include <string>
#include <vector>

#include "shim/simulation/options.h"
#include "shim/native/watchdog.h"
#include "shim/linux/dispatch.h"
#include "shim/linux/processes.h"
#include "shim/linux/timers.h"

namespace rtshim {
namespace {

constexpr char kVariable[] = "RTSHIM_INHERITED";

struct Legacy {
  int pid = 0;  // Its children see the variable too, and must ignore it.
  SchedulingRequest request;
  Duration alarm;
};

int64_t Execute(Thread& self, int environment_argument) {
  Process& process = TheProcess();
  const Legacy legacy{process.pid, self.request, AlarmTimer().Remaining()};
  const std::string prefix = std::string(kVariable) + "=";
  const std::string entry =
      prefix + absl::BytesToHexString(
                   {reinterpret_cast<const char*>(&legacy), sizeof(legacy)});
  int64_t& argument = self.call.arguments[environment_argument];
  std::vector<const char*> environment;
  for (const auto* old = host::FromRegister<const char* const*>(argument);
       old != nullptr && *old != nullptr; ++old) {
    if (!absl::StartsWith(*old, prefix)) environment.push_back(*old);
  }
  if (!legacy.alarm.is_zero() ||
      self.request.parameters != SchedulingParameters() ||
      self.request.affinity != CoreSet::FirstN(process.target.cpu.cores)) {
    environment.push_back(entry.c_str());
  }
  environment.push_back(nullptr);
  argument = host::ToRegister(environment.data());

  PauseWatchdog();
  host::SetSignalMask(self.blocked_signals);
  const int64_t error = CallHost(self);
  host::SetSignalMask(0);
  ResumeWatchdog();
  return error;
}

}  // namespace

void RestoreAfterExec(Thread& main) {
  const std::string text = Environment(kVariable);
  Legacy legacy;
  if (text.size() != 2 * sizeof(legacy)) return;
  std::memcpy(&legacy, absl::HexStringToBytes(text).data(), sizeof(legacy));
  if (legacy.pid != TheProcess().pid) return;
  // The new program may have been built for fewer cores.
  CoreSet affinity;
  main.request.affinity.ForEach([&](CoreId core) {
    if (legacy.request.affinity.Has(core)) affinity.Add(core);
  });
  legacy.request.affinity = affinity.empty() ? main.request.affinity : affinity;
  main.request = legacy.request;
  if (!legacy.alarm.is_zero()) AlarmTimer().Arm(legacy.alarm, Duration(), 0);
}

SYSTEM_CALL(execve) { return Execute(self, 2); }
SYSTEM_CALL(execveat) { return Execute(self, 3); }

}  // namespace rtshim
