// The state of a host thread that runs the program's threads. It lies at the GS
// base, which unlike TLS does not change with the thread that is being run.
//
// This is how an entry point from the program finds its thread, and through
// that everything else.

#ifndef RTSHIM_SHIM_NATIVE_WORKER_H_
#define RTSHIM_SHIM_NATIVE_WORKER_H_

#include <atomic>
#include <cstdint>
#include <utility>

#include "annotate/abi/memory_abi.h"
#include "shim/native/host/context.h"
#include "shim/native/running_stretch.h"

namespace rtshim {

class NativeExecutor;

struct Worker : RunningStretch {
  static Worker& Current() {
    Worker* worker = nullptr;
    asm volatile("mov %%gs:%c1, %0"
                 : "=r"(worker)
                 : "i"(sizeof(RunningStretch)));
    return *worker;
  }

  // While the program's code runs, the kernel traps its system calls.
  bool in_program() const { return selector != 0; }
  void set_in_program(bool in_program) {
    std::atomic_signal_fence(std::memory_order_seq_cst);
    selector = in_program ? 1 : 0;
    std::atomic_signal_fence(std::memory_order_seq_cst);
  }

  void SetTls(uintptr_t base) {
    if (std::exchange(fs_base, base) != base) host::WriteFsBase(base);
  }
  // Gives the current thread its own TLS.
  void RefreshTls() {
    SetTls(thread->fs_base);
    shared.tls_stale = asks_before_libraries ? 1 : 0;
    stale_reaches = 0;
  }

  Worker* self = this;  // Must come first.
  NativeExecutor* executor = nullptr;
  volatile uint8_t selector = 0;
  uintptr_t fs_base = 0;  // Zero: that of a thread which has exited.
  int stale_reaches = 0;

  // In a parallel simulation (parallel_executor.h).
  bool is_helper = false;
  bool asks_before_libraries = false;
  host::Context* base = nullptr;  // Where to go without a thread.
  abi::Record* spare_records = nullptr;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_WORKER_H_
