// The waits that a thread comes back to, and the choice of the one that
// separates its jobs.
//
// Every such wait is a loop, whose rounds run from a release to the next wait.
// A thread may have several: a sleep inside an event handler, the wait for a
// reply inside a periodic job, retries at its start. So each loop holds its
// rounds back until the best is clear. That one is adopted, and its rounds are
// the jobs.

#ifndef RTSHIM_OSMODEL_JOBS_LOOPS_H_
#define RTSHIM_OSMODEL_JOBS_LOOPS_H_

#include <algorithm>
#include <cstdint>
#include <list>
#include <optional>
#include <utility>
#include <vector>

#include "base/time.h"
#include "osmodel/jobs/aim.h"
#include "osmodel/jobs/grid.h"
#include "osmodel/jobs/jobs.h"
#include "osmodel/jobs/untimed.h"
#include "osmodel/jobs/usage.h"

namespace rtshim {

// What speaks for a loop. A later one is better.
enum class Evidence : uint8_t {
  kNone,
  kWeak,  // A semaphore that counts resources, or a handler that interrupts.
  kEvents,
  kPauses,
  kGrid,
  kTimer,
  kMarks,
};

struct Round {
  bool is_timed() const { return cause == Release::kSleep; }

  Time release;
  Release cause = Release::kEvent;
  Duration period{};  // Of a timer, or a mark's deadline.
};

// The loop's first wait, before which the thread may have done a job.
struct FirstRound {
  Time origin;
  Time finish;
  Time aim;
  PlaceId closing;   // Where it last read the clock,
  int64_t readings;  // and how often.
  bool has_origin;   // It had read the clock at another place too.
};

struct Loop {
  Evidence evidence() const {
    if (known >= Evidence::kGrid) return known;
    if (!grid.period().is_zero()) return Evidence::kGrid;
    return timed && !in_handler ? Evidence::kPauses : known;
  }
  bool is_periodic() const { return evidence() >= Evidence::kGrid; }

  PlaceId id = 0;
  Evidence known = Evidence::kNone;  // Apart from its time-outs.
  bool timed = false;                // A time-out has released it.
  bool exact = false;                // It names instants, from whichever place.
  bool was_late = false;    // For such an instant, while it had no period.
  bool in_handler = false;  // The thread's real waits lie elsewhere.
  uint64_t first_wait = 0;  // In the order of the thread's waits.
  uint64_t last_wait = 0;
  int64_t rounds = 0;
  int64_t streak = 0;  // Rounds since the adopted loop's last.

  // The wait that it is in, or was last in.
  Time waiting_since = Time::Never();  // Never during a round.
  Duration cpu_at_wait;
  Aim aim{.end = Time::Never(), .at = Time::Never()};
  Round next{.release = Time::Never()};  // What the end of that wait releases.
  Untimed::Marker wait_marker;

  // The round that it is in. Events that it takes without a wait join that.
  std::vector<Round> open;
  Usage began;
  Untimed::Marker marker;       // From the wait before it.
  Untimed::Marker idle_marker;  // From the last wait in which it had caught up.

  PlaceId sleep_place = 0;  // These three: see breaks.cc.
  std::pair<PlaceId, Time> inner_sleep;
  std::optional<Duration> blocked_at_stop;

  Grid grid;
  Duration overrun_period;  // Of a timer whose job in the last round took
                            // longer than that.
  Duration timer_period;
  Time first_release = Time::Never();
  Duration most_cpu;  // Of any round.
  Duration most_blocked;
  std::vector<Job> held;
  std::optional<FirstRound> first_round;

  // Its clock readings: see late_rounds.cc.
  PlaceId opening = 0;    // The first one in its last round.
  PlaceId closing = 0;    // The last one before its waits.
  PlaceId guard = 0;      // The one that is known to decide whether it waits.
  bool passed = false;    // The open round began without a wait,
  bool presumed = false;  // and the thread may yet wait after all.
  bool rebases = false;   // After an overrun, its grid starts anew.
  bool rehearsed = false;
  Time last_finish;
};

class Loops {
 public:
  // So many rounds in a row make a loop the thread's, on any evidence.
  static constexpr int kRoundsOfProof = 16;

  Loop* Find(PlaceId id) {
    if (adopted_ != nullptr && adopted_->id == id) return adopted_;
    return FindIf([id](const Loop& loop) { return loop.id == id; });
  }
  template <typename Test>
  Loop* FindIf(Test test) {
    const auto found = std::ranges::find_if(loops_, test);
    return found == loops_.end() ? nullptr : &*found;
  }
  std::list<Loop>& all() { return loops_; }
  // Makes it if need be, in the place of the least recent one.
  Loop& At(PlaceId id);
  void NoteWait(Loop& loop) { loop.last_wait = ++waits_; }

  Loop* adopted() { return adopted_; }
  // The same, if there is no other.
  Loop* only() { return loops_.size() == 1 ? adopted_ : nullptr; }
  // The rounds of worse loops lie inside its own, so they are dropped.
  void Adopt(Loop& loop);
  // `loop` has finished a round, or has better evidence now. Returns the
  // adopted one.
  Loop* Weigh(Loop& loop) {
    return &loop == adopted_ && loops_.size() == 1 ? adopted_ : WeighAll(loop);
  }
  // The adopted loop, or else the one that the thread most likely is in.
  Loop* Leader() {
    return adopted_ != nullptr ? adopted_ : Best(/*in_the_end=*/false);
  }
  // The thread waits no more. Adopts the best loop, if there is any.
  Loop* Conclude();

 private:
  Loop* WeighAll(Loop& loop);
  Loop* Best(bool in_the_end);

  std::list<Loop> loops_;  // In the order of their first waits.
  Loop* adopted_ = nullptr;
  uint64_t waits_ = 0;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_JOBS_LOOPS_H_
