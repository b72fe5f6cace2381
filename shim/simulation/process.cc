#include "shim/simulation/process.h"

#include <cstddef>
#include <utility>

namespace rtshim {

Process* the_process = nullptr;

Process::Process(Options run_options, bool rebuilt)
    : options(std::move(run_options)),
      target(options.target),
      kernel(target),
      signals(kernel),
      meter(target, kernel, rebuilt),
      outside(target.sim.io_patience),
      pid(static_cast<int>(host::Call(SYS_getpid))),
      calendar_offset_ns(target.sim.start_date * 1'000'000'000),
      host_start_ns(host::MonotonicNanos()) {
  kernel.set_limit(Time() + options.until);
}

Thread& Process::NewThread(uintptr_t fs_base) {
  Thread& thread = threads.emplace_back();
  thread.tid = first_tid + static_cast<int>(threads.size()) - 1;
  thread.fs_base = fs_base;
  threads_by_handle[fs_base] = &thread;
  return thread;
}

Thread* Process::ThreadByTid(int tid) {
  if (tid == pid) return leader;
  const auto index = static_cast<size_t>(tid) - first_tid;
  return index < threads.size() ? &threads[index] : nullptr;
}

Thread* Process::ThreadByHandle(uintptr_t handle) const {
  const auto found = threads_by_handle.find(handle);
  return found == threads_by_handle.end() ? nullptr : found->second;
}

const SharedMapping* Process::SharedMappingAt(const void* address) const {
  const auto place = reinterpret_cast<uintptr_t>(address);
  for (const SharedMapping& mapping : shared_mappings) {
    if (place >= mapping.begin && place < mapping.end) return &mapping;
  }
  return nullptr;
}

void MarkUnrepeatable(const char* reason) {
  if (TheProcess().unrepeatable.empty()) TheProcess().unrepeatable = reason;
}

}  // namespace rtshim
