// A simulation whose one thread is the unit test itself.

#ifndef RTSHIM_SHIM_SIMULATION_TEST_EXECUTOR_H_
#define RTSHIM_SHIM_SIMULATION_TEST_EXECUTOR_H_

#include <absl/functional/function_ref.h>

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "shim/simulation/simulation.h"

namespace rtshim {

// The program's memory is an array, and its code is whatever the test says that
// it has run.
class TestExecutor final : public Executor {
 public:
  explicit TestExecutor(const Target& target)
      : simulation_(OptionsFor(target), *this, /*rebuilt=*/true) {
    simulation_.Start();
  }

  Simulation& simulation() { return simulation_; }
  // The signals whose handlers have been called.
  const std::vector<int>& handled() const { return handled_; }

  const GuestMemory& memory() const override { return memory_; }
  Thread& current() override { return simulation_.process().leader(); }
  void CallHandler(HandlerCall& call) override {
    handled_.push_back(call.signal.number);
  }
  Address StackPointer() override { return 0; }
  uint64_t CallPlace() override { return 100; }
  void Pause() override {}
  void Resume() override {}
  void RunAside(absl::FunctionRef<void()> work) override { work(); }
  void RunForeign(absl::FunctionRef<void()> work) override { work(); }
  void SignalActionChanged(int /*number*/,
                           const SignalAction& /*action*/) override {}

  void SwitchTo(const Task& /*next*/) override { Refuse(); }
  void Unwind() override { Refuse(); }
  void AddThread(Thread& /*child*/, const ThreadStart& /*start*/) override {
    Refuse();
  }
  void RemoveThread() override { Refuse(); }
  int64_t Spawn() override { Refuse(); }
  void BecomeChild(Address /*stack*/) override { Refuse(); }
  Task* AdvanceInParallel() override { Refuse(); }
  std::optional<ParallelFigures> DescribeParallelism() override { Refuse(); }
  void CallPeriodically(std::function<void()> /*visit*/) override { Refuse(); }
  void FlushProgramOutput() override { Refuse(); }
  std::string VariableAt(Address /*address*/) override { Refuse(); }
  std::string SymbolAt(Address /*address*/) override { Refuse(); }
  std::vector<std::string> Backtrace(const Thread& /*thread*/) override {
    Refuse();
  }
  CodeFigures DescribeCode() override { Refuse(); }

 private:
  [[noreturn]] static void Refuse() {
    throw std::logic_error("this needs a real program");
  }
  static Options OptionsFor(const Target& target) {
    Options options;
    options.target = target;
    return options;
  }

  alignas(8) std::array<char, 4096> bytes_{};
  const GuestMemory memory_{reinterpret_cast<uintptr_t>(bytes_.data())};
  std::vector<int> handled_;
  Simulation simulation_;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_TEST_EXECUTOR_H_
