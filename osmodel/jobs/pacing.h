// Recognises one thread's jobs from the way it waits and reads the clock.
//
// A job runs from a release to the thread's next wait in the same loop
// (loops.h). Its deadline is the declared one, or else the period of its timer
// or of the grid that the thread aims at (grid.h). Events release jobs only in
// a thread that has a declared deadline or period, or is in a chain. Where the
// evidence does not tell a job from something else, the thread has a doubt
// instead.

#ifndef RTSHIM_OSMODEL_JOBS_PACING_H_
#define RTSHIM_OSMODEL_JOBS_PACING_H_

#include <algorithm>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "base/time.h"
#include "base/verdict.h"
#include "osmodel/jobs/backlog.h"
#include "osmodel/jobs/chains.h"
#include "osmodel/jobs/loops.h"
#include "osmodel/jobs/readings.h"
#include "osmodel/jobs/rehearsal.h"
#include "osmodel/jobs/untimed.h"
#include "osmodel/sched/dispatcher.h"

namespace rtshim {

// The loops that no object or place names.
inline constexpr PlaceId kSignalLoop = 1;
inline constexpr PlaceId kMarkedLoop = 2;
inline constexpr PlaceId kYieldLoop = 3;
inline constexpr PlaceId kSleepLoop = 4;     // Sleeps until an instant.
inline constexpr PlaceId kHandlerLoop = 5;   // Handlers that no wait was for.
inline constexpr PlaceId kCallbackLoop = 6;  // A thread that is one job.
inline constexpr PlaceId kUnseenLoop = 7;    // Too late ever to have waited.

class Pacing {
 public:
  // Why the thread stands in the way of a verdict, as the rest of a sentence.
  struct Concern {
    Doubt doubt;
    const char* text;
  };

  // How a thread comes by an event.
  struct Taking {
    bool waits =
        true;  // The call is one that waits, and so ends the job before.
    Evidence evidence = Evidence::kEvents;
    Time at = Time::Never();  // Of the call, if that is not now.
  };

  Pacing(Dispatcher& dispatcher, Task& task, Untimed& untimed, Chains& chains);

  // Waits (pacing.cc).

  // Whether events release its jobs.
  bool takes_events() const { return is_declared() || chains_.Has(task_); }
  bool is_declared() const { return Jobs::IsDeclared(task_.parameters); }
  bool has_timed_loop();

  Aim AimOf(Timeout timeout, Rehearser& self);
  // The thread begins to wait in `loop`, perhaps with a time-out.
  void Await(PlaceId loop, const Aim* aim = nullptr);
  // The thread has set a one-shot timer.
  void Arm(const Aim& aim) { armed_ = {aim, cpu_time()}; }
  // It has stopped a timer, so further waits in this round are a break.
  void StopTimer();
  struct Sleeping {
    PlaceId loop;  // Zero for a sleep inside a round.
    Time release;  // For the scheduler to learn of when it wakes, or never.
  };
  Sleeping Sleep(const Aim& aim, Rehearser& self);
  // The sleep has run its course.
  void Woke(PlaceId loop, const Aim& aim);
  // Unless the scheduler `knows` already, it may take the thread off its core.
  void TimedOut(PlaceId loop, const Aim& aim, bool knows = false);
  // The thread has taken `count` expiries of a timer, of which `latest` is the
  // last.
  void Expired(PlaceId loop, Round latest, int64_t count, Taking taking);
  // The thread has taken those events, or with none something of unknown age.
  void Take(PlaceId loop, std::span<const Sent> events, Taking taking);
  void NoteSend() { first_send_ = std::min(first_send_, now()); }
  void Mark(Duration deadline);
  // Under SCHED_DEADLINE, the thread has yielded until `release`.
  void Yield(Time release);
  // Whether a periodic timer has released jobs in `loop`.
  bool FollowsTimer(PlaceId loop);

  // Clock readings (late_rounds.cc).

  // Returns the instant that the clock is to show: now, but in a rehearsal.
  Time ReadClock(Rehearser& self);

  // The end (last_round.cc). Either the thread `exits`, or the run ends round
  // it.
  void End(bool exits);

  void AddConcern(Doubt doubt, const char* text);
  const std::vector<Concern>& concerns() const { return concerns_; }
  // The notes of untimed things from before its first wait.
  uint64_t notes_at_start() const { return notes_at_start_; }

 private:
  Time now() const { return dispatcher_.now(); }
  Duration cpu_time() const { return task_.statistics.cpu_time; }

  Loop* PlainLoop();
  void AwaitPlainly(Loop& loop, Time release);
  Sleeping SleepInAnyLoop(const Aim& aim, Rehearser& self);
  Loop& LoopOfWait(PlaceId id, const Aim* aim);
  void Await(Loop& loop, const Aim* aim, bool is_sleep);
  bool Repeats(const Loop& loop, const Aim& aim) const;

  void NoteAim(Loop& loop, const Aim& aim);
  void Begin(Loop& loop, const Round& round);
  void Schedule(const Loop& loop, const Round& round);
  void Finish(Loop& loop, Time at);
  Job JobOf(const Loop& loop, const Round& round, Time finish);
  void GiveDeadline(const Loop& loop, Job& job) const;
  void Record(const Loop& loop, Job& job);
  void Flush(Loop& loop);
  bool Schedules(const Loop& loop);
  Loop* Leader();
  void JoinPause(std::span<const Sent> events);
  void FindPausesInHandler(const Loop& loop, std::span<const Sent> events);

  void LookForBreak(Loop& loop, const Aim& aim);
  bool SleepsInsideRound(Loop& loop, const Aim& aim, Rehearser& self);

  void RestartReadings(const Loop* loop);
  Duration PeriodOf(const Loop* loop) const;
  Loop* TimedLeader();
  void LookBack(Loop& loop, const Aim& aim);
  void JudgeFirstRound(Loop& loop);
  bool CatchUp(Loop* loop, const Readings::Place& place, Time aim);
  void Follow(Loop& loop, PlaceId guard, Duration period);
  void PassRelease(Loop& loop, Time finish);
  void ConfirmSuspect(Loop* loop, const Readings::Place& place);

  void PlanRehearsal(Loop& loop, const Aim& aim);
  // In the copy, these return at once.
  std::optional<Rehearsal> Pretend(Time shown, Rehearser& self);
  void RehearseWait(Loop& loop, Rehearser& self);
  void RehearseGuard(const Readings::Place& place, Rehearser& self);

  // A place that is read once between other waits (hidden_loops.cc).
  struct Recurrence {
    PlaceId id;
    std::vector<Time> times{};
    Time aim = Time::Never();
    Duration waited_for_others{};
    bool is_settled = false;
  };
  bool FindHiddenLoop(const Readings::Place& place, Rehearser& self);
  Time HiddenAim(const Readings::Place& place, Rehearser& self);
  void AdoptHiddenLoop(const Recurrence& guard);

  void Cut(Loop& loop);
  void Leave(Loop& loop, int64_t most_other_rounds);
  void LeaveEvents(Loop& loop, const Job& job, bool is_like_job);
  void LeaveGrid(Loop& loop, const Job& job, bool is_like_job);

  Dispatcher& dispatcher_;
  Task& task_;
  Untimed& untimed_;
  Chains& chains_;
  Loops loops_;
  Readings readings_;
  Usage at_restart_;
  Time first_send_ = Time::Never();                // Since its latest time-out.
  std::optional<std::pair<Aim, Duration>> armed_;  // With its CPU time then.
  PlaceId fed_loop_ = 0;  // Through which it gets the instances of chains.
  uint64_t notes_at_start_ = ~uint64_t{0};
  std::vector<Concern> concerns_;
  bool has_ended_ = false;

  // Rehearsals (rehearsing.cc).
  std::vector<PlaceId> rehearsed_;
  std::vector<Recurrence> recurrences_;
  bool restarted_by_aim_ = false;  // The readings.
  const Time first_woken_ = task_.woken_at;
  std::pair<PlaceId, PlaceId> planned_;  // A reading, and the loop in question.
  // A reading after which the thread would have waited if it had been early,
  // and until when. Never, if that could not be tried.
  PlaceId suspect_ = 0;
  Time suspect_aim_;
  Time suspect_reading_;
  // In the copy that rehearses: what the clock shows, and where it first did.
  std::optional<std::pair<Time, PlaceId>> pretence_;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_JOBS_PACING_H_
