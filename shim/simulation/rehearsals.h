// Makes the copies of the process in which a thread rehearses
// (osmodel/jobs/rehearsal.h).
//
// A copy has only that thread, no descriptor and no way to write shared memory,
// and makes only system calls that stay within it. Virtual time stands still
// there. The program hears nothing of it, since it ends without a signal.

#ifndef RTSHIM_SHIM_SIMULATION_REHEARSALS_H_
#define RTSHIM_SHIM_SIMULATION_REHEARSALS_H_

#include <cstdint>
#include <map>
#include <optional>

#include "osmodel/jobs/rehearsal.h"
#include "shim/simulation/stretch.h"

namespace rtshim {

class Simulation;

class Rehearsals {
 public:
  explicit Rehearsals(Simulation& simulation) : simulation_(simulation) {}

  bool is_copy() const { return outcome_ != nullptr; }
  // As Rehearser::Rehearse(), for the current thread.
  std::optional<Rehearsal> Begin();

  // These are for the copy.
  // The thread has run `stretch`. Ends the copy if no wait seems to be near.
  void Count(const Stretch& stretch);
  [[noreturn]] void End(const Rehearsal& outcome);

 private:
  void Isolate();

  Simulation& simulation_;
  int count_ = 0;
  // From which a thread has not come to a wait. The same code runs in many
  // threads.
  std::map<PlaceId, int> goes_on_;
  Rehearsal* outcome_ = nullptr;  // In memory that the original can read.
  int stretches_ = 0;
  int64_t subcycles_ = 0;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_REHEARSALS_H_
