// Does runs on this machine, several at once.
//
// Each is a process group of its own, with stdout, stderr and report.json in
// its folder. It is killed at the time limit, and dies with the sweep. A run
// that a stop cuts short leaves no result.

#ifndef RTSHIM_CLI_SWEEP_LOCAL_H_
#define RTSHIM_CLI_SWEEP_LOCAL_H_

#include <cstddef>
#include <functional>
#include <vector>

#include "base/status.h"
#include "cli/sweep/plan.h"
#include "cli/sweep/signals.h"

namespace rtshim::sweep {

// The cores that this process may use.
int LocalCores();

class LocalRunner {
 public:
  // `settings` and `signals` must outlive it.
  LocalRunner(const Settings& settings, int jobs, Signals& signals);
  // Ends the runs that a stop has left.
  ~LocalRunner();

  // Does the runs that `run_at` gives for 0 to `count` - 1, and leaves each
  // result in its run's folder. `show` hears how many are left.
  Status Do(size_t count, const std::function<Run(size_t)>& run_at,
            const std::function<void(size_t)>& show);

 private:
  class Slot;

  const Settings& settings_;
  Signals& signals_;
  std::vector<Slot> slots_;
};

// `runs` are not empty, and no other process is doing the first of them.
Status RunLocally(const Plan& plan, const std::vector<size_t>& runs, int jobs,
                  Signals& signals);

}  // namespace rtshim::sweep

#endif  // RTSHIM_CLI_SWEEP_LOCAL_H_
