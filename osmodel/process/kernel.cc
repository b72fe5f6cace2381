
#include "osmodel/process/kernel.h"

namespace rtshim {

void Kernel::ApplyRequest(const Process& process, Thread& thread) {
  const SchedulingRequest given = rules_.Apply(process, thread);
  if (thread.state == TaskState::kNew) {
    thread.parameters = given.parameters;
    thread.affinity = given.affinity;
    return;
  }
  if (given.affinity != thread.affinity) {
    scheduler().SetAffinity(thread, given.affinity);
  }
  // New parameters would cost the thread its place, its turn and its budget.
  thread.parameters.work_factor = given.parameters.work_factor;
  if (given.parameters != thread.parameters) {
    SetParameters(thread, given.parameters);
  }
}

}  // namespace rtshim
