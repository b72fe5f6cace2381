
#include "shim/native/parallel/helper_threads.h"

#include <sched.h>
#include <signal.h>

#include <algorithm>
#include <array>
#include <cstddef>

#include "base/host/call.h"
#include "base/host/process.h"
#include "shim/native/host/host.h"

namespace rtshim {
namespace {

constexpr size_t kStackSize = 256 << 10;

// The others are for the first host thread.
constexpr SignalSet kOwnSignals = SignalBit(SIGSEGV) | SignalBit(SIGBUS) |
                                  SignalBit(SIGFPE) | SignalBit(SIGILL) |
                                  SignalBit(SIGTRAP) | SignalBit(SIGSYS);

struct Helper {
  void (*body)(void*);
  void* argument;
  Worker worker{};
  std::array<greg_t, NGREG> registers{};  // That it starts with.
  alignas(16) std::array<char, kStackSize> stack{};
  std::array<char, kStackSize> signal_stack{};
};

void Begin(void* argument) {
  Helper& helper = *static_cast<Helper*>(argument);
  host::WriteGsBase(&helper.worker);
  const stack_t stack{helper.signal_stack.data(), 0, kStackSize};
  host::Call(SYS_sigaltstack, &stack, nullptr);
  host::TrapSystemCallsWhile(&helper.worker.selector);
  helper.body(helper.argument);
}

}  // namespace

int HostCores() {
  cpu_set_t cores{};
  host::Call(SYS_sched_getaffinity, 0, sizeof(cores), &cores);
  return std::max(CPU_COUNT(&cores), 1);
}

void StartHelperThread(const Worker& first, abi::Record* spare_records,
                       void (*body)(void*), void* argument) {
  auto* helper = new Helper{body, argument};
  helper->worker.executor = first.executor;
  helper->worker.is_helper = true;
  helper->worker.spare_records = spare_records;
  auto& registers = helper->registers;
  registers[REG_RAX] = SYS_clone;
  registers[REG_RDI] = CLONE_VM | CLONE_FS | CLONE_FILES | CLONE_SIGHAND |
                       CLONE_THREAD | CLONE_SYSVSEM;
  registers[REG_RSI] = host::ToRegister(helper->stack.data() + kStackSize);
  registers[REG_RIP] = host::ToRegister(rtshim_context_entry);
  registers[REG_RBX] = host::ToRegister(Begin);
  registers[REG_R12] = host::ToRegister(helper);
  const SignalSet mask = host::SetSignalMask(~kOwnSignals);
  rtshim_host_spawn(registers.data());
  host::SetSignalMask(mask);
}

}  // namespace rtshim
