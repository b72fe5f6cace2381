#include "shim/native/service_stack.h"

#include <cerrno>
#include <cstddef>

#include "shim/native/host/context.h"
#include "shim/native/host/host.h"
#include "shim/native/parallel/parallel_executor.h"
#include "shim/simulation/process.h"
#include "shim/native/worker.h"

namespace rtshim {
namespace {

constexpr size_t kStackSize = 1 << 20;

char* stack = nullptr;
bool in_use = false;

struct Errand {
  absl::FunctionRef<void()> work;
  host::Context& caller;
  host::Context context;
};

void RunErrand(void* argument) {
  auto& errand = *static_cast<Errand*>(argument);
  errand.work();
  errand.context.SwitchTo(errand.caller);
}

}  // namespace

void RunOnServiceStack(absl::FunctionRef<void()> work) {
  if (in_use) {
    work();
    return;
  }
  if (Flights* flights = TheProcess().flights) flights->Halt();
  Worker& worker = Worker::Current();
  if (worker.thread->state != TaskState::kExited) {
    worker.RefreshTls();
  } else {
    // Its TLS may be gone, but the first thread's never is.
    host::WriteFsBase(worker.fs_base = TheProcess().threads.front().fs_base);
  }
  const int error = errno;
  if (stack == nullptr) stack = static_cast<char*>(host::MapMemory(kStackSize));
  Errand errand{work, worker.thread->context, {}};
  errand.context.Prepare(stack + kStackSize, RunErrand, &errand);
  in_use = true;
  errand.caller.SwitchTo(errand.context);
  in_use = false;
  errno = error;
}

}  // namespace rtshim
