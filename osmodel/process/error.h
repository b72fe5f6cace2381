// Why a call into the OS model fails.

#ifndef RTSHIM_OSMODEL_PROCESS_ERROR_H_
#define RTSHIM_OSMODEL_PROCESS_ERROR_H_

namespace rtshim {

// The values are Linux's error numbers, which all of its targets here share.
enum class Error : int {
  kNone = 0,
  kNotPermitted = 1,
  kNoSuchThread = 3,
  kInterrupted = 4,
  kTryAgain = 11,
  kNoMemory = 12,
  kBusy = 16,
  kInvalid = 22,
  kDeadlock = 35,
  kOverflow = 75,
  kTimedOut = 110,
  kCancelled = 125,
  // A handler is waiting to run. The call is then made again if the handler
  // asks for that, and otherwise it is interrupted.
  kRestart = 512,
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_PROCESS_ERROR_H_
