// Says what went wrong: who waits for what, held by whom, and where.

#ifndef RTSHIM_SHIM_SIMULATION_DIAGNOSIS_H_
#define RTSHIM_SHIM_SIMULATION_DIAGNOSIS_H_

#include <string>
#include <vector>

#include "osmodel/sched/observer.h"
#include "osmodel/sched/task.h"
#include "osmodel/sched/wait_key.h"
#include "osmodel/sched/wait_queue.h"
#include "shim/simulation/simulation.h"

namespace rtshim {

struct Fault {
  int signal;
  Address address;
  bool is_stack_overflow = false;
  bool in_program = true;  // As opposed to a function that rtshim replaces.
};

// As an observer of the kernel, it warns of each unbounded priority inversion.
class Diagnosis final : public Observer {
 public:
  explicit Diagnosis(Simulation& simulation) : simulation_(simulation) {}

  // No thread can ever run again.
  [[noreturn]] void EndInDeadlock();
  // These threads cannot, even though others could go on.
  [[noreturn]] void EndInCycle(const std::vector<const Task*>& cycle);
  // Of the current thread.
  [[noreturn]] void EndByFault(const Fault& fault);

  void ExplainWaitForSignal();

 private:
  void PriorityInverted(const Task& waiter, const Task& intruder) override;

  [[noreturn]] void Deadlock(const char* how,
                             const std::vector<const Task*>& culprits);
  std::string Now();
  std::string Title(const Task& task);
  std::string ObjectName(const char* kind, const WaitQueue* queue);
  std::string Awaited(const Task& task);
  std::string Activity(const Task& task);
  void Describe(const Task& task);
  void DescribeAll(std::vector<const Task*> first);
  void Print(const std::string& text) { simulation_.messages().Print(text); }

  Simulation& simulation_;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_DIAGNOSIS_H_
