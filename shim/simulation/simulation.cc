#include "shim/simulation/simulation.h"

#include <fnmatch.h>
#include <sys/resource.h>

#include <algorithm>

#include "base/host/call.h"
#include "base/host/output_file.h"
#include "base/host/process.h"

namespace rtshim {

Simulation::Simulation(Options options, Executor& executor, bool rebuilt)
    : rebuilt_(rebuilt),
      options_(std::move(options)),
      executor_(executor),
      kernel_(target()),
      process_(kernel_.AddProcess(*this, host::ProcessId())),
      meter_(target(), kernel_, rebuilt),
      spins_(kernel_),
      host_waits_(target().sim, kernel_, process_, executor, meter_, messages_),
      host_start_ns_(host::MonotonicNanos()) {
  kernel_.set_limit(Time() + options_.until);
}

MemorySystem& Simulation::AddMemorySystem(void* buffer) {
  memory_ = std::make_unique<MemorySystem>(target(), kernel_, buffer);
  meter_.SetMemorySystem(*memory_);
  return *memory_;
}

void Simulation::Start() {
  kernel_.StartThread(process_, process_.leader());
  if (target().hardware.empty()) return;
  platform_ = std::make_unique<Platform>(target(), kernel_, process_, executor_,
                                         meter_, spins_, host_waits_);
  if (is_owner()) platform_->Connect();
}

void Simulation::BecomeChild(Thread& forker) {
  options_.is_owner = false;
  host_waits_.BecomeChild();
  if (platform_ != nullptr) platform_->Disconnect();
  process_.BecomeChild(forker, host::ProcessId());
  kernel_.ApplyRequest(process_, forker);
  meter_.ForgetHostTime();
}

std::string Simulation::NameOfFunction(Address function) {
  const auto [entry, is_new] = function_names_.try_emplace(function);
  std::string& name = entry->second;
  if (is_new) executor_.RunAside([&] { name = executor_.SymbolAt(function); });
  return name;
}

std::string Simulation::DisplayName(const Task& task) {
  if (task.work != nullptr || AsThread(task).named) return task.name;
  if (task.id == 0) return "main";
  const std::string function = NameOfFunction(AsThread(task).start_function);
  return function.empty() ? task.name : function;
}

bool Simulation::Matches(const std::string& pattern, const std::string& text) {
  bool matches = false;
  executor_.RunAside(
      [&] { matches = fnmatch(pattern.c_str(), text.c_str(), 0) == 0; });
  return matches;
}

void Simulation::Stop(int signal) {
  host::Call(SYS_kill, process_.pid(), signal);
  meter_.ForgetHostTime();
}

uint64_t Simulation::MostQueuedSignals() {
  rlimit limit{};
  host::Call(SYS_getrlimit, RLIMIT_SIGPENDING, &limit);
  return limit.rlim_cur;
}

void Simulation::Terminate(int signal) {
  End({.cause = Ending::Cause::kSignal, .status = signal});
}

void Simulation::Fail(const std::string& message) {
  messages_.Print("rtshim: " + message + "\n");
  if (reporter_ == nullptr) host::Exit(kErrorStatus);
  End({.cause = Ending::Cause::kError, .status = kErrorStatus});
}

void FailAtStart(const std::string& message) {
  host::WriteAll(STDERR_FILENO, "rtshim: " + message + "\n");
  host::Exit(kErrorStatus);
}

}  // namespace rtshim
