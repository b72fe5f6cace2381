#include "shim/simulation/simulated_thread.h"

#include <cstdint>
#include <utility>

#include "osmodel/signals/delivery.h"
#include "shim/simulation/diagnosis.h"
#include "shim/simulation/idle.h"

namespace rtshim {

SimulatedThread::SimulatedThread(Simulation& simulation, Thread& thread)
    : Caller(simulation.kernel(), simulation.process(), thread),
      simulation_(simulation),
      account_{thread} {
  simulation.meter().Add(account_);
}

void SimulatedThread::AwaitTurn() {
  Executor& executor = simulation_.executor();
  if (simulation_.is_rehearsal()) [[unlikely]]
    EndRehearsal({Rehearsal::Outcome::kGoesOn});
  Task* next = nullptr;
  for (;;) {
    if (executor.is_parallel()) [[unlikely]] {
      next = executor.AdvanceInParallel();
      if (next != nullptr) break;
    }
    simulation_.host_waits().Attend();
    next = kernel().Advance();
    if (next != nullptr) break;
    Idle(simulation_);
  }
  if (next != &thread()) executor.SwitchTo(*next);
}

void SimulatedThread::PayAsUserCode(Duration delay) {
  Thread& self = thread();
  for (;;) {
    self.owes_user_code = true;
    kernel().Charge(self, delay);
    AwaitTurn();
    self.owes_user_code = false;
    if (!self.interrupted) return;
    // The thread has run further than this instant, but only a racy handler
    // could tell. The rest of the delay comes after the handler.
    delay = std::exchange(self.owed, Duration());
    MemorySystem* const memory = simulation_.meter().memory();
    const uint64_t interruption =
        memory != nullptr ? memory->Interrupt(self) : 0;
    DeliverSignals(*this);
    if (memory != nullptr) memory->Resume(self, interruption);
  }
}

void SimulatedThread::NoteUntimed(const GuessedCode* guessed) {
  Untimed& untimed = kernel().untimed();
  if (guessed != nullptr) [[unlikely]] {
    for (const auto& [doubt, name] :
         {std::pair(Doubt::kDefaultCost, guessed->default_cost),
          {Doubt::kAverageCost, guessed->average_cost},
          {Doubt::kEstimatedFunction, guessed->estimated},
          {Doubt::kTargetOnlyCode, guessed->target_only}}) {
      if (name != nullptr) untimed.Note(thread(), doubt, name);
    }
  }
  Meter& meter = simulation_.meter();
  if (meter.sources().host == untimed.host_time()) return;
  untimed.NoteHostTime(thread(), meter.sources().host);
  // Otherwise it is in every job, which the verdict knows.
  if (!meter.charges_host_time())
    untimed.Note(thread(), Doubt::kHostTime, "code without annotation");
}

void SimulatedThread::Enter(const Stretch& stretch) {
  if (simulation_.is_rehearsal()) [[unlikely]] {
    simulation_.rehearsals().Count(stretch);
    return;
  }
  Spins& spins = simulation_.spins();
  const bool is_call = stretch.stop == Stretch::Stop::kCall;
  if (stretch.stop != Stretch::Stop::kSpin) spins.NoteWrite();
  if (is_call) ++thread().calls;
  const Duration delay = simulation_.meter().Measure(account_, stretch);
  NoteUntimed(stretch.guessed);
  PayAsUserCode(delay - stretch.prepaid);
  if (is_call) spins.NoteWrite();  // For what the call is about to write.
}

Budget SimulatedThread::Leave() {
  for (;;) {
    kernel().Dispatch();
    if (thread().state != TaskState::kRunning) AwaitTurn();
    if (!thread().interrupted) return simulation_.meter().Grant(account_);
    DeliverSignals(*this);
  }
}

void SimulatedThread::BusyWait(Duration length) {
  simulation_.meter().sources().modelled += length;
  PayAsUserCode(length);
}

void SimulatedThread::EndRegion() {
  if (regions_.empty()) {
    simulation_.Warn(
        "rtshim_region_end() has no rtshim_region_begin() in its thread");
    return;
  }
  const auto& [name, begin] = regions_.back();
  simulation_.regions()[name].Add(now() - begin);
  regions_.pop_back();
}

WakeReason SimulatedThread::SuspendUntil(absl::FunctionRef<bool()> is_over,
                                         Partner partner, const Wait& wait) {
  return simulation_.host_waits().Suspend(*this, {.probe = is_over,
                                                  .probe_sees_threads = true,
                                                  .partner = partner,
                                                  .wait = wait});
}

void SimulatedThread::EndInDeadlock(const std::vector<const Task*>& cycle) {
  Diagnosis(simulation_).EndInCycle(cycle);
}

}  // namespace rtshim
