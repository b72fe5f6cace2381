#include "shim/linux/exec.h"

#include <absl/strings/escaping.h>
#include <fcntl.h>

#include <array>
#include <bit>
#include <cerrno>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "base/host/call.h"
#include "base/host/environment.h"
#include "base/host/process.h"
#include "shim/linux/handler.h"

namespace rtshim {
namespace {

constexpr char kVariable[] = "RTSHIM_INHERITED";

struct Legacy {
  int pid = 0;  // Its children see the variable too, and must ignore it.
  SchedulingRequest request;
  Duration alarm;
  bool leaves_out = false;  // The program before had jobs or children.
};

ClockTimer& AlarmOf(Process& process) {
  return process.timers().Get(SignalTimers::Builtin::kAlarm);
}

// The host's form of a list of strings, without the null at its end. Nothing if
// the list cannot be read.
std::optional<std::vector<const char*>> StringsAt(const GuestAbi& abi,
                                                  GuestPtr<GuestWord> list) {
  std::vector<const char*> strings;
  for (; list; list = abi.Element(list, 1)) {
    if (!abi.CanRead(list)) return std::nullopt;
    const Address string = abi.Read(list).value;
    if (string == 0) break;
    strings.push_back(abi.memory().At(string));
  }
  return strings;
}

int64_t Execute(GuestThread& self, int directory, Address path,
                Address argument_list, Address environment_list, int flags) {
  auto arguments = StringsAt(self.abi(), {argument_list});
  auto environment = StringsAt(self.abi(), {environment_list});
  if (!arguments || !environment) return -EFAULT;
  const SchedulingRequest& request = self.thread().request;
  const Legacy legacy{self.process().pid(), request,
                      AlarmOf(self.process()).Remaining(),
                      self.simulation().WouldExecLoseResults()};
  const std::string prefix = std::string(kVariable) + "=";
  const std::string entry =
      prefix + absl::BytesToHexString(
                   {reinterpret_cast<const char*>(&legacy), sizeof(legacy)});
  std::erase_if(*environment,
                [&](std::string_view old) { return old.starts_with(prefix); });
  if (!legacy.alarm.is_zero() || legacy.leaves_out ||
      request.parameters != SchedulingParameters() ||
      request.affinity != CoreSet::FirstN(self.kernel().scheduler().cores())) {
    environment->push_back(entry.c_str());
  }
  arguments->push_back(nullptr);
  environment->push_back(nullptr);

  Executor& executor = self.simulation().executor();
  executor.Pause();
  host::SetSignalMask(self.thread().blocked_signals);
  // A sandbox may allow the one call and not the other.
  const char* name = self.memory().At(path);
  const int64_t error =
      self.call.number == SYS_execve
          ? host::Call(SYS_execve, name, arguments->data(), environment->data())
          : host::Call(SYS_execveat, directory, name, arguments->data(),
                       environment->data(), flags);
  host::SetSignalMask(0);
  executor.Resume();
  return error;
}

}  // namespace

void RestoreAfterExec(Simulation& simulation) {
  Process& process = simulation.process();
  const std::string text = host::Environment(kVariable);
  std::array<uint8_t, sizeof(Legacy)> bytes{};
  if (text.size() != 2 * bytes.size()) return;
  for (size_t i = 0; i < bytes.size(); ++i) {
    std::from_chars(&text[2 * i], &text[2 * i + 2], bytes[i], 16);
  }
  auto legacy = std::bit_cast<Legacy>(bytes);
  if (legacy.pid != process.pid()) return;
  if (legacy.leaves_out) simulation.NoteEarlierProgram();
  // The new program may have been built for fewer cores.
  SchedulingRequest& request = process.leader().request;
  CoreSet affinity;
  request.affinity.ForEach([&](CoreId core) {
    if (legacy.request.affinity.Has(core)) affinity.Add(core);
  });
  legacy.request.affinity = affinity.empty() ? request.affinity : affinity;
  request = legacy.request;
  if (!legacy.alarm.is_zero())
    AlarmOf(process).Arm(legacy.alarm, Duration(), 0);
}

SYSTEM_CALL(execve, Address path, Address arguments, Address environment) {
  return Execute(self, AT_FDCWD, path, arguments, environment, 0);
}

SYSTEM_CALL(execveat, int directory, Address path, Address arguments,
            Address environment, int flags) {
  return Execute(self, directory, path, arguments, environment, flags);
}

}  // namespace rtshim
