// The body of an entry point that is a call into the OS model.

#ifndef RTSHIM_SHIM_NATIVE_CALL_H_
#define RTSHIM_SHIM_NATIVE_CALL_H_

#include <cstdint>

#include "osmodel/sched/wait_key.h"
#include "shim/native/native_executor.h"
#include "shim/native/native_thread.h"
#include "shim/native/worker.h"

namespace rtshim {

// The thread is in the simulation for as long as this lasts.
class Call {
 public:
  explicit Call(const void* caller = __builtin_return_address(0),
                const void* stack_pointer = __builtin_dwarf_cfa())
      : executor(*Worker::Current().executor),
        self(executor.Enter()),
        caller_(caller) {
    self.caller = {reinterpret_cast<uintptr_t>(caller),
                   reinterpret_cast<uintptr_t>(stack_pointer)};
  }
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;
  ~Call() { executor.Leave(self, caller_); }

  // From a negated error number to libc's convention.
  int Errno(int64_t result) const {
    if (result >= 0) return static_cast<int>(result);
    executor.SetErrno(self, static_cast<int>(-result));
    return -1;
  }

  // An object of the program's.
  WaitKey KeyOf(const volatile void* object) const {
    return self.process().KeyOf(reinterpret_cast<Address>(object));
  }
  // One that begins with a `State`.
  template <typename State>
  Waitable<State> View(void* object) const {
    return {*static_cast<State*>(object), KeyOf(object)};
  }

  NativeExecutor& executor;
  NativeThread& self;

 private:
  const void* caller_;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_CALL_H_
