// A thread's way into the simulation and out of it again.
//
// Enter() returns once the thread has paid for the code that it has run, so
// that what follows happens in virtual-time order; other threads and the
// thread's own signal handlers may have run meanwhile. From then until the
// thread waits or leaves, virtual time stands still and nothing else runs.
// Leave() lets the scheduler have its say and gives the next budget.
//
// A handler may never return (siglongjmp, cancellation). So wherever one can
// run, which is in Enter(), Leave() and DeliverSignals(), the thread must not
// be linked into anything from its stack.

#ifndef RTSHIM_SHIM_SIMULATION_SIMULATED_THREAD_H_
#define RTSHIM_SHIM_SIMULATION_SIMULATED_THREAD_H_

#include <absl/functional/function_ref.h>

#include <string>
#include <utility>
#include <vector>

#include "shim/simulation/simulation.h"

namespace rtshim {

class SimulatedThread : public Caller {
 public:
  SimulatedThread(Simulation& simulation, Thread& thread);

  Simulation& simulation() const { return simulation_; }
  const ThreadAccount& account() const { return account_; }

  void Enter(const Stretch& stretch);
  Budget Leave();

  // Keeps its core busy for `length` as the program's own code would:
  // preemptible, and open to signals.
  void BusyWait(Duration length);

  // For rtshim.h.
  void BeginRegion(const char* name) { regions_.emplace_back(name, now()); }
  void EndRegion();

  void AwaitTurn() final;
  void CallHandler(HandlerCall& call) final {
    simulation_.executor().CallHandler(call);
  }

  PlaceId CallPlace() final { return simulation_.executor().CallPlace(); }
  std::optional<Rehearsal> Rehearse() final {
    return simulation_.rehearsals().Begin();
  }
  void EndRehearsal(const Rehearsal& outcome) final {
    simulation_.rehearsals().End(outcome);
  }

 private:
  void Unwind() final { simulation_.executor().Unwind(); }
  WakeReason SuspendUntil(absl::FunctionRef<bool()> is_over, Partner partner,
                          const Wait& wait) final;
  void EndInDeadlock(const std::vector<const Task*>& cycle) final;

  void PayAsUserCode(Duration delay);
  void NoteUntimed(const GuessedCode* guessed);

  Simulation& simulation_;
  ThreadAccount account_;
  std::vector<std::pair<std::string, Time>> regions_;  // That are open.
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_SIMULATED_THREAD_H_
