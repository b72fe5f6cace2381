// The results of system calls: a value, or a negated error number.

#ifndef RTSHIM_SHIM_LINUX_RESULTS_H_
#define RTSHIM_SHIM_LINUX_RESULTS_H_

#include <cerrno>
#include <cstdint>

#include "osmodel/process/error.h"

namespace rtshim {

// A handler is waiting to run, and SA_RESTART applies to the call.
inline constexpr int64_t kRestart = -static_cast<int>(Error::kRestart);

constexpr int ErrorNumber(Error error) { return static_cast<int>(error); }
constexpr int64_t ToResult(Error error) { return -ErrorNumber(error); }

static_assert(ErrorNumber(Error::kNotPermitted) == EPERM &&
              ErrorNumber(Error::kNoSuchThread) == ESRCH &&
              ErrorNumber(Error::kInterrupted) == EINTR &&
              ErrorNumber(Error::kTryAgain) == EAGAIN &&
              ErrorNumber(Error::kNoMemory) == ENOMEM &&
              ErrorNumber(Error::kBusy) == EBUSY &&
              ErrorNumber(Error::kInvalid) == EINVAL &&
              ErrorNumber(Error::kDeadlock) == EDEADLK &&
              ErrorNumber(Error::kOverflow) == EOVERFLOW &&
              ErrorNumber(Error::kTimedOut) == ETIMEDOUT &&
              ErrorNumber(Error::kCancelled) == ECANCELED);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_RESULTS_H_
