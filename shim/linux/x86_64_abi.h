// The ABI of x86-64, which is also the host's. Registers are as the host gives
// them to a signal handler.

#ifndef RTSHIM_SHIM_LINUX_X86_64_ABI_H_
#define RTSHIM_SHIM_LINUX_X86_64_ABI_H_

#include <signal.h>
#include <ucontext.h>

#include <cstdint>
#include <utility>

#include "base/host/call.h"
#include "osmodel/process/caller.h"
#include "osmodel/signals/signal.h"
#include "shim/linux/guest_abi.h"
#include "shim/simulation/guest_memory.h"

namespace rtshim {

Signal FromSiginfo(const siginfo_t& info);
siginfo_t ToSiginfo(const Signal& signal);

class X8664Abi final : public GuestAbi {
 public:
  // The part of a handler's ucontext_t that tells of the model.
  struct SignalState {
    static SignalState Of(const HandlerCall& call, const AlternateStack& stack);

    // Returns what `context` had.
    SignalState ExchangeIn(ucontext_t& context) const {
      return {std::exchange(context.uc_stack, stack),
              std::exchange(context.uc_sigmask.__val[0], mask)};
    }

    stack_t stack;
    SignalSet mask;
  };

  // Of the `syscall` instruction.
  static constexpr int kCallLength = 2;

  explicit X8664Abi(const GuestMemory& memory) : GuestAbi(memory, 8) {}

  static SystemCall ReadCall(const mcontext_t& registers) {
    const greg_t* r = registers.gregs;
    return {
        r[REG_RAX],
        {r[REG_RDI], r[REG_RSI], r[REG_RDX], r[REG_R10], r[REG_R8], r[REG_R9]}};
  }
  static void WriteResult(mcontext_t& registers, int64_t result) {
    registers.gregs[REG_RAX] = result;
  }

  Signal ReadSignal(GuestPtr<Signal> place) const override {
    return FromSiginfo(*memory().At<siginfo_t>(place.address));
  }
  void WriteSignal(GuestPtr<Signal> place,
                   const Signal& signal) const override {
    *memory().At<siginfo_t>(place.address) = ToSiginfo(signal);
  }
  int64_t CallHost(const SystemCall& call) const override {
    const auto& [a, b, c, d, e, f] = call.arguments;
    return host::Call(call.number, a, b, c, d, e, f);
  }
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_X86_64_ABI_H_
