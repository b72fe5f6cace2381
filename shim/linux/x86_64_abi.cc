#include "shim/linux/x86_64_abi.h"

#include <cstring>

namespace rtshim {

// The model's numbers are this ABI's.
static_assert(kHangUpSignal == SIGHUP && kInterruptSignal == SIGINT &&
              kKillSignal == SIGKILL && kAlarmSignal == SIGALRM &&
              kTerminateSignal == SIGTERM && kChildSignal == SIGCHLD &&
              kContinueSignal == SIGCONT && kStopSignal == SIGSTOP &&
              kTerminalStopSignal == SIGTSTP &&
              kTerminalInputSignal == SIGTTIN &&
              kTerminalOutputSignal == SIGTTOU && kUrgentSignal == SIGURG &&
              kVirtualAlarmSignal == SIGVTALRM && kProfileSignal == SIGPROF &&
              kWindowSignal == SIGWINCH);
static_assert(int{Signal::kToThread} == SI_TKILL &&
              int{Signal::kFromTimer} == SI_TIMER &&
              int{Signal::kQueued} == SI_QUEUE &&
              int{Signal::kFromUser} == SI_USER &&
              int{Signal::kFromKernel} == SI_KERNEL);
static_assert(SignalAction::kOnAlternateStack == SA_ONSTACK &&
              SignalAction::kRestarts == SA_RESTART &&
              SignalAction::kNests == SA_NODEFER &&
              SignalAction::kOnce == SA_RESETHAND);

Signal FromSiginfo(const siginfo_t& info) {
  Signal signal{.number = info.si_signo, .code = info.si_code};
  std::memcpy(static_cast<void*>(&signal.details), &info._sifields,
              sizeof(signal.details));
  return signal;
}

siginfo_t ToSiginfo(const Signal& signal) {
  siginfo_t info{};
  info.si_signo = signal.number;
  info.si_code = signal.code;
  std::memcpy(&info._sifields, &signal.details, sizeof(signal.details));
  return info;
}

X8664Abi::SignalState X8664Abi::SignalState::Of(const HandlerCall& call,
                                                const AlternateStack& stack) {
  return {{.ss_sp = reinterpret_cast<void*>(stack.base),
           .ss_flags = stack.size == 0 ? SS_DISABLE : 0,
           .ss_size = stack.size},
          call.mask_afterwards};
}

}  // namespace rtshim
