// Starts a SystemC model in such a way that the simulated program never sees a
// child: the keeper between them sends no signal when it ends, and so is hidden
// from wait().

#include <fcntl.h>
#include <linux/prctl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <ctime>
#include <string_view>

#include "hal/backplane/segment.h"
#include "hal/parts/system_call.h"

namespace rtshim {
namespace {

constexpr int kSegmentFile = 3;
constexpr timespec kRound = {0, 100'000'000};
constexpr int kRoundsOfGrace = 50;

void SetSignalMask(uint64_t mask) {
  RawSystemCall(SYS_rt_sigprocmask, SIG_SETMASK, &mask, 0, sizeof(mask));
}

[[noreturn]] void Exit(int status) {
  for (;;) RawSystemCall(SYS_exit_group, status);
}

[[noreturn]] void Execute(Segment& segment, int seat,
                          const std::string& command) {
  const std::string place = std::string(kBackplaneVariable) + "=" +
                            std::to_string(kSegmentFile) + ":" +
                            std::to_string(seat);
  std::vector<const char*> environment = {
      place.c_str(), "SYSTEMC_DISABLE_COPYRIGHT_MESSAGE=1"};
  for (char** entry = environ; *entry != nullptr; ++entry) {
    const std::string_view text = *entry;
    if (!text.starts_with("LD_PRELOAD=") && !text.starts_with("RTSHIM_")) {
      environment.push_back(*entry);
    }
  }
  environment.push_back(nullptr);
  const std::array<const char*, 2> arguments = {command.c_str(), nullptr};
  RawSystemCall(SYS_prctl, PR_SET_PDEATHSIG, SIGKILL);
  SetSignalMask(0);
  const int64_t result = RawSystemCall(SYS_execve, command.c_str(),
                                       arguments.data(), environment.data());
  segment.Fail(segment.seats[seat],
               "could not be started: " + command + ": " +
                   strerrordesc_np(static_cast<int>(-result)));
  Exit(127);
}

std::string Describe(int status, bool joined) {
  if (WIFSIGNALED(status)) {
    const char* name = sigabbrev_np(WTERMSIG(status));
    return "was killed by " +
           (name != nullptr ? std::string("SIG") + name : "a signal");
  }
  return "exited with status " + std::to_string(WEXITSTATUS(status)) +
         (joined ? ""
                 : " before it joined; its sc_main must call the "
                   "bridge's Run()");
}

// Standard output is the program's, and the terminal's signals are too.
void LeaveProgramBehind(int64_t file) {
  SetSignalMask(~uint64_t{0});
  const std::array<uint64_t, 4> by_default{};
  RawSystemCall(SYS_rt_sigaction, SIGCHLD, &by_default, 0, sizeof(uint64_t));
  RawSystemCall(SYS_setsid);
  RawSystemCall(SYS_dup2, file, kSegmentFile);
  RawSystemCall(SYS_fcntl, kSegmentFile, F_SETFD, 0);
  RawSystemCall(SYS_dup2, STDERR_FILENO, STDOUT_FILENO);
  RawSystemCall(SYS_dup2, RawSystemCall(SYS_open, "/dev/null", O_RDONLY),
                STDIN_FILENO);
  RawSystemCall(SYS_close_range, kSegmentFile + 1, ~0U, 0);
}

[[noreturn]] void Keep(Segment& segment, int index, int64_t file,
                       const std::string& command) {
  LeaveProgramBehind(file);
  Seat& seat = segment.seats[index];
  const int64_t child = RawSystemCall(SYS_fork);
  if (child == 0) Execute(segment, index, command);
  int status = W_EXITCODE(127, 0);
  const uint64_t child_signal = uint64_t{1} << (SIGCHLD - 1);
  int grace = kRoundsOfGrace;
  while (child > 0 &&
         RawSystemCall(SYS_wait4, child, &status, WNOHANG, 0) == 0) {
    RawSystemCall(SYS_rt_sigtimedwait, &child_signal, 0, &kRound,
                  sizeof(child_signal));
    segment.NoticeDeaths();
    if (segment.ProcessorsAreGone() &&
        (seat.state == Seat::State::kEmpty || --grace < 0)) {
      RawSystemCall(SYS_kill, child, SIGKILL);
    }
  }
  segment.Fail(seat, Describe(status, seat.state != Seat::State::kEmpty));
  seat.ended = true;
  Exit(0);
}

}  // namespace

void StartModel(Segment& segment, int seat, int64_t file,
                const std::string& command) {
  const int64_t keeper = RawSystemCall(SYS_clone, 0, 0, 0, 0, 0);
  if (keeper == 0) Keep(segment, seat, file, command);
  if (keeper < 0) {
    segment.Fail(segment.seats[seat],
                 "could not be started: too many processes");
  }
}

}  // namespace rtshim
