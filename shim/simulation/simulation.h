// One run: the kernel with its process, the board, the memory system and the
// meter, and the way in which it ends.

#ifndef RTSHIM_SHIM_SIMULATION_SIMULATION_H_
#define RTSHIM_SHIM_SIMULATION_SIMULATION_H_

#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <string>
#include <utility>

#include "osmodel/jobs/judgement.h"
#include "shim/simulation/options.h"
#include "shim/simulation/platform.h"
#include "shim/simulation/rehearsals.h"

namespace rtshim {

class Simulation final : public ProcessHost {
 public:
  // Called once, aside. False if the results could not be stored.
  using Reporter = std::function<bool(const Ending&)>;

  // The process has its main thread, which has not been started. A program that
  // was `rebuilt` has annotation.
  Simulation(Options options, Executor& executor, bool rebuilt);

  const Options& options() const { return options_; }
  const Target& target() const { return options_.target; }
  Executor& executor() { return executor_; }
  Messages& messages() { return messages_; }
  Kernel& kernel() { return kernel_; }
  Process& process() { return process_; }
  Meter& meter() { return meter_; }
  Spins& spins() { return spins_; }
  HostWaits& host_waits() { return host_waits_; }
  Rehearsals& rehearsals() { return rehearsals_; }
  bool is_rehearsal() const { return rehearsals_.is_copy(); }
  // Null for a target without interrupts and devices.
  Platform* platform() { return platform_.get(); }
  // The times of rtshim_region_begin(), by name.
  std::map<std::string, Histogram>& regions() { return regions_; }

  // The process that was started, as opposed to a child: it alone reports.
  bool is_owner() const { return options_.is_owner; }
  int64_t host_start_ns() const { return host_start_ns_; }
  // For which all cores were idle at once.
  Duration idle_time() const { return idle_time_; }
  void AddIdleTime(Duration length) { idle_time_ += length; }

  // Once there is code that records its accesses, in `buffer`.
  MemorySystem& AddMemorySystem(void* buffer);
  // Starts the main thread, and then the hardware.
  void Start();
  // This is the copy that a fork by `forker` has made.
  void BecomeChild(Thread& forker);

  // The name that the program gave it, or else its start function's.
  std::string DisplayName(const Task& task);

  // Whether the process has had jobs or children, of which the next program
  // cannot know.
  bool WouldExecLoseResults() const;
  void NoteEarlierProgram() { had_earlier_program_ = true; }

  // These two are known once the run is ending.
  const Judgement& judgement() const { return judgement_; }
  // It has only listed its tests, and so has no summary and nothing to check.
  bool has_only_listed() const {
    return options_.lists_tests && judgement_.checked.empty();
  }

  void set_reporter(Reporter reporter) { reporter_ = std::move(reporter); }
  [[noreturn]] void End(const Ending& ending);

  void Warn(const std::string& message) override {
    messages_.WarnOnce(message);
  }
  // rtshim's own error: one line that names the cause and the remedy.
  [[noreturn]] void Fail(const std::string& message) override;
  [[noreturn]] void Terminate(int signal) override;

 private:
  std::string NameOfFunction(Address function) override;
  bool Matches(const std::string& pattern, const std::string& text) override;
  void Stop(int signal) override;
  void SignalActionChanged(int signal, const SignalAction& action) override {
    executor_.SignalActionChanged(signal, action);
  }
  void SignalQueued(CoreId from) override { host_waits_.Recheck(from); }
  uint64_t MostQueuedSignals() override;

  // In conclusion.cc.
  void CloseAccounts(const Ending& ending);
  void JudgeRun(const Ending& ending);
  bool ChainsHaveThreads();
  int ApplyChecks(int status);

  const bool rebuilt_;
  Options options_;
  Executor& executor_;
  Messages messages_;
  Kernel kernel_;
  Process& process_;
  Meter meter_;
  Spins spins_;
  HostWaits host_waits_;
  std::unique_ptr<MemorySystem> memory_;
  std::unique_ptr<Platform> platform_;

  const int64_t host_start_ns_;
  Duration idle_time_;
  std::map<std::string, Histogram> regions_;
  std::map<Address, std::string> function_names_;
  Reporter reporter_;
  Rehearsals rehearsals_{*this};
  bool had_earlier_program_ = false;
  Judgement judgement_;
};

// Fail() for when there is no simulation yet.
[[noreturn]] void FailAtStart(const std::string& message);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_SIMULATION_H_
