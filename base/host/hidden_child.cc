#include "base/host/hidden_child.h"

#include <fcntl.h>
#include <linux/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <ctime>

#include "base/host/call.h"
#include "base/host/process.h"

namespace rtshim::host {
namespace {

constexpr timespec kRound = {0, 100'000'000};
constexpr int kNotStarted = 127;

[[noreturn]] void Execute(const HiddenChild& child) {
  std::vector<const char*> environment;
  environment.reserve(child.environment.size() + 1);
  for (const std::string& entry : child.environment) {
    environment.push_back(entry.c_str());
  }
  environment.push_back(nullptr);
  const std::array<const char*, 2> arguments = {child.command.c_str(), nullptr};
  Call(SYS_prctl, PR_SET_PDEATHSIG, SIGKILL);
  SetSignalMask(0);
  child.on_not_started(
      -Call(SYS_execve, arguments[0], arguments.data(), environment.data()));
  Exit(kNotStarted);
}

// Standard output is the program's, and the terminal's signals are too.
void LeaveProgramBehind(int descriptor) {
  SetSignalMask(~uint64_t{0});
  RestoreDefaultAction(SIGCHLD);
  Call(SYS_setsid);
  Call(SYS_dup2, descriptor, HiddenChild::kDescriptor);
  Call(SYS_fcntl, HiddenChild::kDescriptor, F_SETFD, 0);
  Call(SYS_dup2, STDERR_FILENO, STDOUT_FILENO);
  Call(SYS_dup2, Call(SYS_open, "/dev/null", O_RDONLY), STDIN_FILENO);
  Call(SYS_close_range, HiddenChild::kDescriptor + 1, ~0U, 0);
}

[[noreturn]] void Keep(const HiddenChild& child) {
  LeaveProgramBehind(child.descriptor);
  const int64_t pid = Call(SYS_fork);
  if (pid == 0) Execute(child);
  int status = W_EXITCODE(kNotStarted, 0);
  const uint64_t child_signal = uint64_t{1} << (SIGCHLD - 1);
  while (pid > 0 && Call(SYS_wait4, pid, &status, WNOHANG, 0) == 0) {
    Call(SYS_rt_sigtimedwait, &child_signal, 0, &kRound, sizeof(child_signal));
    if (child.should_be_killed()) Call(SYS_kill, pid, SIGKILL);
  }
  child.on_end(status);
  Exit(0);
}

}  // namespace

bool Start(const HiddenChild& child) {
  const int64_t keeper = Call(SYS_clone, 0, 0, 0, 0, 0);
  if (keeper == 0) Keep(child);
  return keeper > 0;
}

}  // namespace rtshim::host
