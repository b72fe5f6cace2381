// A stack of the runtime's own, for work that a thread's stack may be too small
// or too broken for: reports, symbols and backtraces.

#ifndef RTSHIM_SHIM_NATIVE_SERVICE_STACK_H_
#define RTSHIM_SHIM_NATIVE_SERVICE_STACK_H_

#include <absl/functional/function_ref.h>

namespace rtshim {

// Meanwhile the current thread is suspended like any other, so it too has a
// backtrace. `work` may call libc; the thread's errno is kept.
void RunOnServiceStack(absl::FunctionRef<void()> work);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_SERVICE_STACK_H_
