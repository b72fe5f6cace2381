// A kernel whose tasks only compute, for tests that call its rules directly.

#ifndef RTSHIM_OSMODEL_TESTING_BENCH_H_
#define RTSHIM_OSMODEL_TESTING_BENCH_H_

#include <cstdint>
#include <stdexcept>
#include <string>
#include <vector>

#include "osmodel/process/kernel.h"

namespace rtshim {

constexpr Duration Ms(int64_t count) { return Duration::Millis(count); }
constexpr Time AtMs(int64_t count) { return Time() + Ms(count); }

// An OS without costs.
inline Target TargetWithCores(int cores) {
  Target target;
  target.cpu.cores = cores;
  return target;
}

// What the model has asked of its host. Whatever ends the run is thrown.
struct NotingHost : ProcessHost {
  virtual ~NotingHost() = default;

  void Warn(const std::string& message) override {
    warnings.push_back(message);
  }
  [[noreturn]] void Fail(const std::string& message) override {
    throw std::runtime_error(message);
  }
  std::string NameOfFunction(Address function) override {
    return "function" + std::to_string(function);
  }
  bool Matches(const std::string& pattern, const std::string& text) override {
    return pattern == text;
  }
  [[noreturn]] void Terminate(int signal) override {
    Fail("terminated by " + std::to_string(signal));
  }
  void Stop(int signal) override { stops.push_back(signal); }
  void SignalActionChanged(int /*signal*/,
                           const SignalAction& /*action*/) override {}
  void SignalQueued(CoreId /*from*/) override {}
  uint64_t MostQueuedSignals() override { return 3; }

  std::vector<std::string> warnings;
  std::vector<int> stops;
};

class Bench {
 public:
  explicit Bench(int cores = 1) : Bench(TargetWithCores(cores)) {}
  explicit Bench(const Target& target) : kernel_(target) {}

  Kernel& kernel() { return kernel_; }
  NotingHost& host() { return host_; }
  Process& process() { return process_; }
  Signals& signals() { return process_.signals(); }

  void Catch(int signal, uint64_t flags = 0) {
    constexpr Address kHandler = 0x1000;
    signals().SetAction(signal, {.handler = kHandler, .flags = flags}, 0);
  }

  // Starts a SCHED_FIFO task, or with the priority 0 a SCHED_OTHER one.
  Thread& Start(int priority) {
    Thread& task = process_.leader().state == TaskState::kNew
                       ? process_.leader()
                       : process_.AddThread();
    task.request.parameters.policy =
        priority == 0 ? Policy::kOther : Policy::kFifo;
    task.request.parameters.priority = priority;
    task.request.affinity = CoreSet::FirstN(kernel_.scheduler().cores());
    kernel_.StartThread(process_, task);
    kernel_.Dispatch();
    return task;
  }

  // Blocks `task` on a lock that `owner` holds.
  void BlockOn(Task& task, WaitQueue& lock, Task& owner, Timeout timeout = {}) {
    kernel_.SetOwner(lock, &owner);
    kernel_.Block(task, {WaitKind::kMutex, &lock, timeout});
    kernel_.Dispatch();
  }

  // Every task that has a core computes until then.
  void RunUntil(Time end) {
    kernel_.set_limit(end);
    do {
      while (Task* task = kernel_.Advance()) kernel_.Charge(*task, Ms(1));
      kernel_.Idle();
    } while (kernel_.now() < end || kernel_.scheduler().needs_dispatch());
  }

 private:
  NotingHost host_;
  Kernel kernel_;
  Process& process_ = kernel_.AddProcess(host_, /*pid=*/100);
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_TESTING_BENCH_H_
