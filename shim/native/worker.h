// The state of a host thread that runs the program's threads. It lies at the GS
// base, which unlike TLS does not change with the thread that is being run.

#ifndef RTSHIM_SHIM_NATIVE_WORKER_H_
#define RTSHIM_SHIM_NATIVE_WORKER_H_

#include <atomic>
#include <cstddef>
#include <cstdint>

#include "annotate/abi/abi.h"
#include "shim/native/host/context.h"
#include "shim/native/native_thread.h"

namespace rtshim {

// The stretch of the program's code that is running.
struct Stretch {
  abi::HostState shared{};  // With annotated code.
  Thread* thread = nullptr;
  uint64_t stretch = 0;  // Its number, in order of beginning.
  int64_t granted = 0;
  int64_t withheld = 0;  // Of the budget, until this slice is spent.
  // What it has spent beside the budget.
  int64_t subcycles_aside = 0;
  int64_t instruction_parts_aside = 0;
  int64_t library_subcycles = 0;  // The part that models gave.
  Duration declared{};            // Through rtshim.h.
  int64_t host_start_ns = 0;
  int64_t slice_begin = 0;  // In subcycles.
  int64_t flown_from =
      -1;  // In subcycles; negative unless it has been a flight.
};

struct Worker : Stretch {
  static Worker& Current() {
    Worker* worker = nullptr;
    asm volatile("mov %%gs:%c1, %0" : "=r"(worker) : "i"(sizeof(Stretch)));
    return *worker;
  }

  // While the program's code runs, the kernel traps its system calls.
  bool in_program() const { return selector != 0; }
  void set_in_program(bool in_program) {
    std::atomic_signal_fence(std::memory_order_seq_cst);
    selector = in_program ? 1 : 0;
    std::atomic_signal_fence(std::memory_order_seq_cst);
  }

  // Gives the current thread its own TLS.
  void RefreshTls() {
    if (fs_base != thread->fs_base) {
      fs_base = thread->fs_base;
      host::WriteFsBase(fs_base);
    }
    shared.tls_stale = gated ? 1 : 0;
    stale_reaches = 0;
  }

  Worker* self = this;  // Must come first.
  volatile uint8_t selector = 0;

  uintptr_t fs_base = 0;  // Zero: that of a thread which has exited.
  int stale_reaches = 0;

  // In a parallel simulation (flights.h).
  bool is_helper = false;
  bool gated = false;  // The stretch must ask before it enters a library.
  host::Context* base = nullptr;  // Where to go without a thread.
  abi::Record* spare_records = nullptr;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_WORKER_H_
