#include "base/host/probe.h"

#include <cstdint>

#include "base/pages.h"

extern "C" {
bool rtshim_probe_read(uintptr_t address);
bool rtshim_probe_write(uintptr_t address);
void rtshim_probe_failed();
}

namespace rtshim::host {
namespace {

bool ProbeEachPage(bool (*probe)(uintptr_t), const void* address, size_t size) {
  const auto begin = reinterpret_cast<uintptr_t>(address);
  if (begin + size < begin) return false;
  for (uintptr_t at = begin; at < begin + size; at = (at | (kPage - 1)) + 1) {
    if (!probe(at)) return false;
  }
  return true;
}

}  // namespace

bool CanRead(const void* address, size_t size) {
  return ProbeEachPage(rtshim_probe_read, address, size);
}

bool CanWrite(void* address, size_t size) {
  return ProbeEachPage(rtshim_probe_write, address, size);
}

bool RecoverFromProbe(ucontext_t& fault) {
  greg_t& instruction = fault.uc_mcontext.gregs[REG_RIP];
  if (instruction != reinterpret_cast<greg_t>(rtshim_probe_read) &&
      instruction != reinterpret_cast<greg_t>(rtshim_probe_write)) {
    return false;
  }
  instruction = reinterpret_cast<greg_t>(rtshim_probe_failed);
  return true;
}

}  // namespace rtshim::host
