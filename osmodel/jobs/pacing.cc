#include "osmodel/jobs/pacing.h"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>

namespace rtshim {
namespace {

// A thread that takes more than this without a wait is done with the oldest.
constexpr size_t kMostOpen = 256;

}  // namespace

Pacing::Pacing(Dispatcher& dispatcher, Task& task, Untimed& untimed,
               Chains& chains)
    : dispatcher_(dispatcher), task_(task), untimed_(untimed), chains_(chains) {
  readings_.Restart(task.woken_at, Duration());
}

void Pacing::AddConcern(Doubt doubt, const char* text) {
  if (std::ranges::count(concerns_, doubt, &Concern::doubt) == 0)
    concerns_.push_back({doubt, text});
}

bool Pacing::has_timed_loop() {
  return loops_.FindIf([](const Loop& loop) {
    return loop.evidence() >= Evidence::kPauses;
  }) != nullptr;
}

bool Pacing::FollowsTimer(PlaceId loop) {
  const Loop* found = loops_.Find(loop);
  return found != nullptr && found->known == Evidence::kTimer;
}

// In a thread's first job, the wait that brought it data counts most.
Loop* Pacing::Leader() {
  Loop* leader = loops_.Leader();
  if (leader == nullptr || leader == loops_.adopted() ||
      (leader->rounds > 0 && leader->evidence() > Evidence::kEvents))
    return leader;
  Loop* fed = loops_.Find(fed_loop_);
  return fed != nullptr ? fed : leader;
}

bool Pacing::Schedules(const Loop& loop) {
  const Loop* adopted = loops_.adopted();
  if (adopted != nullptr && adopted->is_periodic()) return adopted == &loop;
  return loop.is_periodic() || loop.id == kSleepLoop;
}

Loop& Pacing::LoopOfWait(PlaceId id, const Aim* aim) {
  Loop* adopted = loops_.adopted();
  if (adopted != nullptr && adopted->id == kUnseenLoop && aim != nullptr &&
      !aim->is_blind() && loops_.Find(id) == nullptr) {
    adopted->id = id;
  }
  return loops_.At(id);
}

// A wait that a signal or an event cut short is made again for the same
// release.
bool Pacing::Repeats(const Loop& loop, const Aim& aim) const {
  if (aim.absolute || loop.aim.is_blind()) return aim.end == loop.aim.end;
  if (loop.next.release.is_never()) return false;
  const Readings::Place* reading = readings_.latest();
  return (reading != nullptr && reading->last <= loop.waiting_since) ||
         IsNear(aim.at - loop.aim.at, {}, loop.grid.tolerance());
}

void Pacing::NoteAim(Loop& loop, const Aim& aim) {
  const Time before = loop.aim.at;
  loop.aim = aim;
  const Time asked = std::min(now(), loop.waiting_since);
  loop.next = {loop.grid.Add(aim, asked), Release::kSleep};
  if (aim.reading == Aim::Reading::kAfterWork && !loop.rehearsed)
    PlanRehearsal(loop, aim);
  if (!loop.grid.period().is_zero()) {
    if (loop.first_round) JudgeFirstRound(loop);
    if (loop.grid.period() != task_.jobs.period() && Schedules(loop))
      task_.jobs.set_period(loop.grid.period());
  } else if (aim.absolute && aim.at > before) {
    loop.was_late |= aim.at < asked;
    if (Schedules(loop)) task_.jobs.set_expected_gap(aim.at - before);
  }
}

void Pacing::Await(Loop& loop, const Aim* aim, bool is_sleep) {
  loops_.NoteWait(loop);
  const Untimed::Marker marker = untimed_.MarkerOf(task_);
  notes_at_start_ = std::min(notes_at_start_, marker.notes);
  if (aim != nullptr) {
    const bool is_new = !Repeats(loop, *aim);
    if (!is_new && loop.next.release.is_never()) return;
    // Another wait may never time out, unless it has paced the loop before.
    const bool paces =
        is_sleep || (!loop.open.empty() && loop.open.front().is_timed());
    if (is_new && readings_.latest() != nullptr &&
        (paces || loop.rounds == 0)) {
      if (paces) LookForBreak(loop, *aim);
      LookBack(loop, *aim);
    } else if (is_new && paces) {
      loop.opening = loop.closing = 0;
    }
    if (is_new && (paces || loop.passed)) NoteAim(loop, *aim);
  }
  if (!loop.open.empty()) Finish(loop, now());
  loop.cpu_at_wait = cpu_time();
  if (!loop.waiting_since.is_never()) return;
  loop.waiting_since = now();
  loop.wait_marker = marker;
}

void Pacing::Await(PlaceId id, const Aim* aim) {
  // A wait right after setting a one-shot timer is for that timer.
  const auto armed = std::exchange(armed_, std::nullopt);
  if (aim == nullptr && armed && cpu_time() - armed->second < kMoment)
    aim = &armed->first;
  if (aim != nullptr || takes_events() || loops_.Find(id) != nullptr)
    Await(LoopOfWait(id, aim), aim, /*is_sleep=*/false);
}

[[gnu::noinline]] Pacing::Sleeping Pacing::SleepInAnyLoop(const Aim& aim,
                                                          Rehearser& self) {
  const PlaceId place = aim.absolute ? kSleepLoop : self.CallPlace();
  const bool is_exact = aim.absolute || aim.is_computed();
  Loop* loop = loops_.Find(place);
  if (is_exact && (loop == nullptr || !loop->exact)) {
    if (Loop* exact =
            loops_.FindIf([](const Loop& other) { return other.exact; }))
      loop = exact;
  }
  if (loop == nullptr) loop = &LoopOfWait(place, &aim);
  loop->exact |= is_exact;
  if (is_exact && SleepsInsideRound(*loop, aim, self))
    return {0, Time::Never()};
  Await(*loop, &aim, /*is_sleep=*/true);
  return {loop->id, Schedules(*loop) ? loop->next.release : Time::Never()};
}

[[gnu::noinline]] void Pacing::TimedOut(PlaceId id, const Aim& aim,
                                        bool knows) {
  // It had expired by the time that the thread came to wait for it.
  if (armed_ && armed_->first.end == aim.end) Await(id);
  Loop& loop = loops_.At(id);
  if (!knows && !Repeats(loop, aim)) NoteAim(loop, aim);
  Round round = std::exchange(loop.next, {.release = Time::Never()});
  if (round.release.is_never()) return;
  if (!loop.open.empty() && loop.open.front().is_timed()) Finish(loop, now());
  loop.timed = true;
  first_send_ = Time::Never();
  // A mere pause is over when the thread wakes.
  if (aim.is_blind() && task_.woken_at >= loop.waiting_since)
    round.release = std::max(round.release, task_.woken_at);
  Begin(loop, {std::min(round.release, now()), round.cause});
  RestartReadings(&loop);
  if (!knows) Schedule(loop, round);
}

void Pacing::Expired(PlaceId id, Round latest, int64_t count, Taking taking) {
  Loop& loop = loops_.At(id);
  loop.known = std::max(loop.known, taking.evidence);
  loop.timer_period = latest.period;
  const Time waiting_since = loop.waiting_since;
  if (taking.waits && !loop.open.empty())
    Await(loop, nullptr, /*is_sleep=*/false);
  // The thread is late for the first of several expiries, unless they came
  // during its set-up or during a late job of the same timer.
  if (count > 1 && !latest.period.is_zero()) {
    int64_t lost = waiting_since < latest.release
                       ? (latest.release - waiting_since) / latest.period
                       : 0;
    if (loop.rounds > 0 && loop.overrun_period != latest.period)
      lost = count - 1;
    latest.release = latest.release - latest.period * std::min(lost, count - 1);
  }
  if (loop.is_periodic() && loops_.Weigh(loop) == &loop) {
    Flush(loop);
    if (!latest.period.is_zero()) task_.jobs.set_period(latest.period);
  }
  Begin(loop, latest);
  if (loop.is_periodic()) RestartReadings(&loop);
  Schedule(loop, latest);
}

void Pacing::Mark(Duration deadline) {
  Loop& loop = loops_.At(kMarkedLoop);
  // Without a deadline it is due at the next mark, as far as the last ones
  // tell.
  if (deadline.is_zero() && !loop.first_release.is_never()) {
    const Duration gap = now() - loop.aim.at;
    const bool overran =
        !loop.timer_period.is_zero() && gap > loop.timer_period;
    deadline = overran ? loop.timer_period : gap;
    if (!loop.open.empty()) loop.open.front().period = deadline;
  }
  loop.aim.at = now();
  Expired(kMarkedLoop, {now(), Release::kMark, deadline}, 1,
          {.evidence = Evidence::kMarks});
}

void Pacing::Yield(Time release) {
  Loop& loop = loops_.At(kYieldLoop);
  loop.known = Evidence::kTimer;
  Await(loop, nullptr, /*is_sleep=*/false);
  Begin(loop, {release, Release::kGrid});
  if (loops_.Weigh(loop) == &loop)
    task_.jobs.set_period(task_.parameters.period);
}

// A pause that is open when the thread takes an event of `loop` lies inside its
// handler, unless that event is the prompt answer to something that it has
// asked.
void Pacing::FindPausesInHandler(const Loop& loop,
                                 std::span<const Sent> events) {
  const bool is_unasked = loop.known == Evidence::kEvents && !events.empty() &&
                          events.front().by_thread &&
                          events.front().at < first_send_;
  for (Loop& other : loops_.all()) {
    if (&other == &loop || other.open.empty() || !other.open.front().is_timed())
      continue;
    const Duration idle =
        task_.statistics.waited_for_others - other.began.for_others;
    other.in_handler |=
        idle * 4 > std::max(other.aim.length, Duration()) || is_unasked;
  }
}

// A thread that polls between pauses has left these events waiting.
void Pacing::JoinPause(std::span<const Sent> events) {
  Loop* loop = Leader();
  if (loop == nullptr || loop->evidence() != Evidence::kPauses || loop->exact ||
      loop->open.empty() || !task_.parameters.period.is_zero())
    return;
  for (const Sent& event : events) Begin(*loop, {event.at});
}

void Pacing::Take(PlaceId id, std::span<const Sent> events, Taking taking) {
  if (!events.empty() && !events.front().period.is_zero()) {
    for (const Sent& tick : events) {
      Expired(id, {tick.at, Release::kTimer, tick.period}, 1,
              {taking.waits && &tick == events.data(), Evidence::kTimer});
    }
    return;
  }
  if (!takes_events()) return;
  Loop* loop = taking.waits ? &loops_.At(id) : loops_.Find(id);
  if (loop != nullptr && loop->is_periodic() &&
      !task_.parameters.period.is_zero())
    loop = nullptr;
  // Nothing tells where one event of unknown age ends and the next begins.
  if (loop != nullptr && (!events.empty() || loop->open.empty())) {
    const Time unknown =
        loop->waiting_since <= task_.woken_at ? task_.woken_at : now();
    if (!loop->is_periodic()) loop->known = taking.evidence;
    if (taking.waits && !loop->open.empty()) {
      loops_.NoteWait(*loop);
      loop->wait_marker = untimed_.MarkerOf(task_);
      Finish(*loop, loop->waiting_since = std::min(taking.at, now()));
    }
    FindPausesInHandler(*loop, events);
    if (std::ranges::any_of(events, [](const Sent& event) {
          return event.instances != nullptr;
        }))
      fed_loop_ = id;
    if (events.empty()) Begin(*loop, {unknown});
    for (const Sent& event : events) Begin(*loop, {event.at});
    RestartReadings(nullptr);
  } else if (loop == nullptr) {
    JoinPause(events);
  }
  if (!chains_.Has(task_)) return;
  const Loop* leader = Leader();
  const bool has_own_period = leader != nullptr && leader != loop &&
                              (leader->is_periodic() || leader->exact);
  for (const Sent& event : events) {
    if (event.instances != nullptr)
      chains_.Receive(task_, event.instances, has_own_period);
  }
}

void Pacing::Begin(Loop& loop, const Round& round) {
  if (loop.open.size() == kMostOpen) Finish(loop, now());
  loop.open.push_back(round);
  if (loop.open.size() > 1) return;
  const Time waiting_since = std::exchange(loop.waiting_since, Time::Never());
  if (waiting_since.is_never()) loop.wait_marker = untimed_.MarkerOf(task_);
  if (round.release >= waiting_since || loop.first_release.is_never() ||
      round.cause == Release::kMark) {
    loop.idle_marker = loop.wait_marker;
  }
  notes_at_start_ = std::min(notes_at_start_, loop.wait_marker.notes);
  loop.marker = loop.wait_marker;
  loop.began = Usage::Of(task_);
  loop.first_release = std::min(loop.first_release, round.release);
  if (chains_.Has(task_) && Leader() == &loop)
    chains_.JobBegan(task_, round.release, loop.idle_marker);
}

void Pacing::Schedule(const Loop& loop, const Round& round) {
  if (Schedules(loop)) dispatcher_.BeginJob(task_, round.release);
}

Job Pacing::JobOf(const Loop& loop, const Round& round, Time finish) {
  const Usage used = Usage::Of(task_) - loop.began;
  Job job{
      .release = round.release,
      .finish = std::max(finish, round.release),
      .deadline = Jobs::DeadlineOf(task_.parameters, round.period),
      .stalls = used.stalls,
      .doubts = untimed_.Since(loop.marker, task_, !used.for_others.is_zero()),
      .cause = round.cause};
  const Duration all = untimed_.host_time() - loop.idle_marker.all_host_time;
  if (all.is_zero()) return job;
  // That of other threads counts for as long as this one did not run.
  const Duration own =
      task_.statistics.host_time - loop.idle_marker.own_host_time;
  job.host_time =
      own + std::clamp(job.response() - used.cpu, Duration(), all - own);
  return job;
}

void Pacing::GiveDeadline(const Loop& loop, Job& job) const {
  if (job.cause != Release::kSleep || loop.grid.period().is_zero() ||
      !loop.grid.Covers(job.release))
    return;
  job.cause = Release::kGrid;
  if (job.deadline.is_infinite()) job.deadline = loop.grid.period();
}

void Pacing::Finish(Loop& loop, Time at) {
  if (const auto blocked = std::exchange(loop.blocked_at_stop, std::nullopt))
    at = at - (task_.statistics.blocked_time - *blocked);
  loop.overrun_period = Duration();
  const Usage used = Usage::Of(task_) - loop.began;
  if (chains_.Has(task_) && Leader() == &loop) chains_.JobEnded(task_, at);
  // Without its events to go by, the longer wait is the one that paces it.
  if (used.for_others > std::max(loop.aim.length, Duration()) &&
      loop.open.front().is_timed() && !takes_events())
    loop.in_handler = true;
  loop.most_cpu = std::max(loop.most_cpu, used.cpu);
  loop.most_blocked = std::max(loop.most_blocked, used.blocked);
  loop.last_finish = at;
  loop.passed = loop.presumed = false;
  ++loop.rounds;
  ++loop.streak;
  const bool is_settled = &loop == loops_.adopted() && loop.is_periodic() &&
                          loop.held.empty() && !loop.grid.is_changing();
  for (const Round& round : loop.open) {
    if (round.release > at) continue;
    if (at - round.release > round.period)
      loop.overrun_period = std::max(loop.overrun_period, round.period);
    Job job = JobOf(loop, round, at);
    is_settled ? Record(loop, job) : loop.held.push_back(job);
  }
  loop.open.clear();
  Loop* adopted = loops_.Weigh(loop);
  if (adopted != nullptr && !adopted->held.empty() &&
      (!adopted->grid.is_changing() ||
       adopted->held.size() > Loops::kRoundsOfProof))
    Flush(*adopted);
}

void Pacing::Record(const Loop& loop, Job& job) {
  GiveDeadline(loop, job);
  if (loop.was_late && job.deadline.is_infinite()) {
    AddConcern(
        Doubt::kOverloadedLoop,
        "was late for an instant that it slept until, and shows no period");
  }
  dispatcher_.RecordJob(task_, job);
}

void Pacing::Flush(Loop& loop) {
  for (Job& job : loop.held) Record(loop, job);
  loop.held.clear();
  if (!loop.grid.period().is_zero()) loop.was_late = false;
}

}  // namespace rtshim
