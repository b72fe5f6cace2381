// The hooks of abi.h that concern time, order and TLS.
//
// A spin is recognised by two calls of its hook that are one round apart. If no
// thread can have written to memory during that round, the loop goes on until
// one does, and the rounds up to then are charged without being run.

#include <cstdint>
#include <string>

#include "annotate/abi/abi.h"
#include "shim/native/costs/program_costs.h"
#include "shim/native/call.h"
#include "shim/simulation/ending.h"
#include "shim/native/parallel/parallel_executor.h"
#include "shim/simulation/waiting.h"

namespace rtshim {
namespace {

// By then, asking has cost about as much as changing the FS base.
constexpr int kMostStaleReaches = 256;

void Spin(int64_t round, const void* destination) {
  Land();
  Worker& worker = Worker::Current();
  if (!worker.in_program()) return;
  Process& process = TheProcess();
  Thread& self = *worker.thread;
  SpinState& spin = self.spin;
  spin.round_subcycles = abi::SubcyclesOf(round);
  if (!IsStillSpinning(worker)) {
    ++process.epoch;
  } else if (spin.round_epoch == process.epoch && spin.round_subcycles > 0) {
    spin.settled_in_epoch = process.epoch;
    TakeTurn(destination);
    const int64_t rounds =
        RoundsWithoutChange(self, process.meter.LengthOf(spin.round_subcycles));
    Meter::SpendParts(worker, rounds * abi::InstructionPartsOf(round),
                      rounds * spin.round_subcycles);
  }
  spin.round_epoch = process.epoch;
  spin.entry_mark = self.entries;
  spin.subcycle_mark = Meter::SubcyclesSoFar(worker);
}

}  // namespace

extern "C" {

void __rtshim_register(const abi::Module* module) {
  Land();
  if (Flights* flights = TheProcess().flights) flights->Halt();
  Worker& worker = Worker::Current();
  const bool was_in_program = worker.in_program();
  worker.set_in_program(false);
  if (module->version != abi::kVersion) {
    Fail("this program was built by another version of rtshim-cc; rebuild it");
  }
  TheProcess().meter.Register(*module);
  the_program_costs->Register(*module);
  worker.set_in_program(was_in_program);
}

[[clang::preserve_most]] void __rtshim_budget_spent() {
  Worker& worker = Worker::Current();
  if (worker.withheld != 0 && Meter::Release(worker)) {
    if (worker.in_program()) TheProcess().flights->EndSlice();
  } else {
    TakeTurn(__builtin_return_address(0));
  }
  Worker::Current().RefreshTls();
}

[[clang::preserve_most]] void __rtshim_order() {
  TakeTurn(__builtin_return_address(0));
}

[[clang::preserve_most]] void __rtshim_spin(int64_t cycles) {
  Spin(cycles, __builtin_return_address(0));
}

[[clang::preserve_most]] void __rtshim_reach(const void* address) {
  Worker& worker = Worker::Current();
  const bool copes =
      TheProcess().meter.IsAnnotated(address) || host::InRuntimeCode(address);
  if (!copes || ++worker.stale_reaches > kMostStaleReaches) worker.RefreshTls();
  if (worker.gated && !copes && address != nullptr)
    TheProcess().flights->Reach(address);
}

uint64_t __rtshim_cycle_counter() {
  const Call call;
  NotePoll(call.self);
  return static_cast<uint64_t>(
      TheProcess().target.cpu.clock.ToCycles(TheKernel().now().since_start()));
}

}  // extern "C"

}  // namespace rtshim
