#include "shim/simulation/ending.h"

#include <absl/strings/str_cat.h>
#include <dlfcn.h>
#include <fcntl.h>
#include <stdio_ext.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdio>
#include <utility>

#include "shim/native/host/host.h"
#include "shim/simulation/diagnosis.h"
#include "shim/simulation/process.h"
#include "shim/native/service_stack.h"
#include "shim/native/watchdog.h"

// glibc's list of open streams.
extern "C" FILE* _IO_list_all;

namespace rtshim {
namespace {

Reporter the_reporter = nullptr;
int message_file = STDERR_FILENO;

[[noreturn]] void Die(int number) {
  host::SetSignalAction(number, nullptr, 0, 0);
  host::SetSignalMask(0);
  host::Call(SYS_kill, host::Call(SYS_getpid), number);
  for (;;) host::Call(SYS_exit_group, 128 + number);
}

bool AnyDeadlineMissed(const Process& process) {
  return std::ranges::any_of(process.threads, [](const Thread& thread) {
    return thread.jobs.misses() > 0;
  });
}

// Takes back what threads were charged for running ahead of the end.
void CloseAccounts(Process& process) {
  process.kernel.SettleAll();
  for (Thread& thread : process.threads) {
    thread.jobs.Cut(process.kernel.now(), thread.parameters);
    const Duration unpaid = std::clamp(thread.owed - thread.last_extra,
                                       Duration(), thread.last_annotated);
    if (unpaid.is_zero()) continue;
    TimeSources& sources = process.meter.sources();
    Duration rest = unpaid;
    for (Duration* source :
         {&sources.annotated, &sources.modelled, &sources.estimated}) {
      const Duration part = std::min(rest, *source);
      *source -= part;
      rest -= part;
    }
    thread.instructions -= static_cast<int64_t>(
        static_cast<__int128>(thread.instructions) * unpaid.picos() /
        process.meter.LengthOf(thread.subcycles).picos());
  }
}

}  // namespace

void SetReporter(Reporter reporter) { the_reporter = reporter; }

void KeepStandardError() {
  rlimit limit{};
  host::Call(SYS_getrlimit, RLIMIT_NOFILE, &limit);
  const int64_t copy =
      host::Call(SYS_fcntl, STDERR_FILENO, F_DUPFD_CLOEXEC,
                 std::min<rlim_t>(limit.rlim_cur, FD_SETSIZE) - 1);
  if (copy >= 0) message_file = static_cast<int>(copy);
}

int MessageFile() { return message_file; }

void Print(std::string_view text) { host::WriteAll(message_file, text); }

void WarnOnce(const std::string& message) {
  std::vector<std::string>& warnings = TheProcess().warnings;
  if (std::ranges::count(warnings, message) != 0) return;
  warnings.push_back(message);
  Print(absl::StrCat("rtshim: warning: ", message, "\n"));
}

// Without the streams' locks, which suspended threads may hold.
void FlushProgramOutput() {
  using Flush = void (*)(void*);
  void* const cout = dlsym(RTLD_DEFAULT, "_ZSt4cout");
  const auto flush =
      reinterpret_cast<Flush>(dlsym(RTLD_DEFAULT, "_ZNSo5flushEv"));
  for (FILE* file = _IO_list_all; file != nullptr; file = file->_chain) {
    __fsetlocking(file, FSETLOCKING_BYCALLER);
    // A full pipe whose reader is one of the threads would never drain.
    pollfd ready{.fd = file->_fileno, .events = POLLOUT, .revents = 0};
    if (__fpending(file) > 0 && host::Call(SYS_poll, &ready, 1, 1000) > 0) {
      fflush_unlocked(file);
    }
  }
  const bool constructed =
      cout != nullptr && *static_cast<void**>(cout) != nullptr;
  if (constructed && flush != nullptr) flush(cout);
}

void End(const Ending& ending) {
  Process& process = TheProcess();
  PauseWatchdog();
  int status = ending.status;
  // Only once: a fault while reporting comes back here.
  if (const Reporter report = std::exchange(the_reporter, nullptr)) {
    RunOnServiceStack([&] {
      if (ending.cause != Ending::Cause::kExit &&
          ending.cause != Ending::Cause::kSignal) {
        FlushProgramOutput();
      }
      CloseAccounts(process);
      if (!report(ending)) status = kErrorStatus;
    });
  }
  if (ending.cause == Ending::Cause::kSignal) Die(ending.status);
  if (status == 0 && process.options.fail_on_miss &&
      AnyDeadlineMissed(process)) {
    Print("rtshim: a deadline was missed (--fail-on-miss)\n");
    status = kMissStatus;
  }
  for (;;) host::Call(SYS_exit_group, status);
}

void EndAtLimit() { End({.cause = Ending::Cause::kUntil}); }

void EndBySignal(int number) {
  End({.cause = Ending::Cause::kSignal, .status = number});
}

void EndByFault(const siginfo_t& info, bool stack_overflow, bool in_program) {
  static bool explained = false;
  if (std::exchange(explained, true)) Die(info.si_signo);
  RunOnServiceStack([&] { ExplainFault(info, stack_overflow, in_program); });
  EndBySignal(info.si_signo);
}

void Fail(std::string_view message) {
  Print("rtshim: " + std::string(message) + "\n");
  if (the_process == nullptr || the_reporter == nullptr) {
    host::Call(SYS_exit_group, kErrorStatus);
  }
  End({.cause = Ending::Cause::kError, .status = kErrorStatus});
}

}  // namespace rtshim
