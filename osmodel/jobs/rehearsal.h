// Asks the program what it would do if its clock read otherwise.
//
// Some loops look alike from outside: one that pauses for 5 ms and one whose
// wait for its next release happens to last 5 ms every time; one that skips
// every other release and one with twice the period; one that is always too
// late to sleep and one that never meant to. They differ in what they do with
// an earlier time. So a copy of the process is told such a time, and runs up to
// its next wait. The copy can change nothing, and the run goes on as if it had
// never been.

#ifndef RTSHIM_OSMODEL_JOBS_REHEARSAL_H_
#define RTSHIM_OSMODEL_JOBS_REHEARSAL_H_

#include <cstdint>
#include <optional>

#include "osmodel/jobs/aim.h"

namespace rtshim {

struct Rehearsal {
  enum class Outcome : uint8_t { kImpossible, kGoesOn, kWaits };

  Outcome outcome = Outcome::kImpossible;
  Time aim = Time::Never();
  PlaceId place = 0;  // Of the wait.
};

class Rehearser {
 public:
  // Of the call that the thread is in.
  virtual PlaceId CallPlace() = 0;
  // Like fork, it returns twice: with nothing in the copy, and with the outcome
  // once the copy has ended.
  virtual std::optional<Rehearsal> Rehearse() = 0;
  // Ends the copy.
  virtual void EndRehearsal(const Rehearsal& outcome) = 0;

 protected:
  ~Rehearser() = default;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_JOBS_REHEARSAL_H_
