// The kernel's part in finding jobs.

#include <string>

#include "osmodel/process/kernel.h"

namespace rtshim {

void Kernel::FollowJobs(const Process& process, Thread& thread) {
  if (!chains_.all().empty()) {
    ProcessHost& host = process.host();
    const std::string name = thread.named ? thread.name
                             : &thread == &process.threads().front()
                                 ? "main"
                                 : host.NameOfFunction(thread.start_function);
    chains_.Assign(thread, [&](const std::string& pattern) {
      return host.Matches(pattern, name);
    });
  }
  thread.was_declared |= thread.parameters.policy == Policy::kDeadline;
  if (chains_.Has(thread) || Jobs::IsDeclared(thread.parameters)) {
    queues_.Activate();
    PacingOf(thread);
  }
}

void Kernel::EndJobs(const Thread* exiting) {
  for (Process& process : processes_) {
    for (Thread& thread : process.threads()) {
      if (thread.pacing != nullptr)
        thread.pacing->End(&thread == exiting || !thread.is_alive());
    }
  }
  chains_.Close();
}

}  // namespace rtshim
