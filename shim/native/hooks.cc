// The hooks of abi.h that concern time, order and TLS.
//
// A spin is recognised by two calls of its hook that are one round apart. If no
// thread can have written to memory during that round, the loop goes on until
// one does, and the rounds up to then are charged without being run.

#include <cstdint>

#include "shim/native/call.h"
#include "shim/native/host/host.h"

namespace rtshim {
namespace {

// By then, asking has cost about as much as changing the FS base.
constexpr int kMostStaleReaches = 256;

void Spin(int64_t round, const void* destination) {
  Worker& worker = FirstWorker();
  if (!worker.in_program()) return;
  NativeThread& self = *worker.thread;
  Simulation& simulation = self.simulation();
  Spins& spins = simulation.spins();
  SpinState& spin = self.spin;
  spin.round_subcycles = abi::SubcyclesOf(round);
  if (!IsStillSpinning(worker)) {
    spins.NoteWrite();
  } else if (spin.round_epoch == spins.epoch() && spin.round_subcycles > 0) {
    spins.NoteInVain(self.thread());
    worker.executor->TakeTurn(destination);
    const int64_t rounds = spins.RoundsWithoutChange(
        self.thread(), self.account().factor().Grown(
                           simulation.meter().LengthOf(spin.round_subcycles)));
    worker.AddWork(rounds * abi::InstructionPartsOf(round),
                   rounds * spin.round_subcycles);
  }
  spin.round_epoch = spins.epoch();
  spin.call_mark = self.thread().calls;
  spin.subcycle_mark = worker.SubcyclesOfThread();
}

}  // namespace

extern "C" {

void __rtshim_register(const abi::Module* module) {
  Worker& worker = FirstWorker();
  NativeExecutor& executor = *worker.executor;
  if (executor.parallel() != nullptr) executor.parallel()->Halt();
  const bool was_in_program = worker.in_program();
  worker.set_in_program(false);
  executor.code().Register(*module, worker);
  executor.costs().Register(*module, worker);
  worker.set_in_program(was_in_program);
}

[[clang::preserve_most]] void __rtshim_budget_spent() {
  Worker& worker = Worker::Current();
  if (worker.withheld != 0 && worker.Release()) {
    if (worker.in_program()) worker.executor->parallel()->EndSlice();
  } else {
    worker.executor->TakeTurn(__builtin_return_address(0));
  }
  Worker::Current().RefreshTls();
}

[[clang::preserve_most]] void __rtshim_order() {
  Worker::Current().executor->TakeTurn(__builtin_return_address(0));
}

[[clang::preserve_most]] void __rtshim_spin(int64_t cycles) {
  Spin(cycles, __builtin_return_address(0));
}

[[clang::preserve_most]] void __rtshim_reach(const void* address) {
  Worker& worker = Worker::Current();
  NativeExecutor& executor = *worker.executor;
  const bool copes =
      executor.code().Contains(address) || host::InRuntimeCode(address);
  if (!copes || ++worker.stale_reaches > kMostStaleReaches) worker.RefreshTls();
  if (worker.asks_before_libraries && !copes && address != nullptr) {
    executor.parallel()->Reach(address);
  }
}

uint64_t __rtshim_cycle_counter() {
  const Call call;
  call.self.NotePoll();
  return static_cast<uint64_t>(
      call.self.simulation().target().cpu.clock.ToCycles(
          call.self.now().since_start()));
}

}  // extern "C"

}  // namespace rtshim
