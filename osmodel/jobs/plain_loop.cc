// A short path for the most frequent loop, which only ever sleeps until the
// next instant of its grid.

#include <algorithm>
#include <utility>

#include "osmodel/jobs/pacing.h"

namespace rtshim {

Loop* Pacing::PlainLoop() {
  Loop* loop = loops_.only();
  const bool is_plain = loop != nullptr && loop->id == kSleepLoop &&
                        loop->rounds > Loops::kRoundsOfProof &&
                        loop->aim.reading == Aim::Reading::kNone &&
                        loop->held.empty() && !loop->passed && !armed_ &&
                        readings_.latest() == nullptr && !untimed_.any() &&
                        !chains_.Has(task_);
  return is_plain ? loop : nullptr;
}

// What Await() comes to for a plain loop that stays on its grid.
[[gnu::always_inline]] inline void Pacing::AwaitPlainly(Loop& loop,
                                                        Time release) {
  const Usage used = Usage::Of(task_) - loop.began;
  loop.most_cpu = std::max(loop.most_cpu, used.cpu);
  loop.most_blocked = std::max(loop.most_blocked, used.blocked);
  ++loop.rounds;
  dispatcher_.RecordJob(task_, {.release = loop.open.front().release,
                                .finish = now(),
                                .deadline = Jobs::DeadlineOf(
                                    task_.parameters, loop.grid.period()),
                                .stalls = used.stalls,
                                .cause = Release::kGrid});
  loop.open.clear();
  loop.grid.Pass(release);
  loop.aim.at = loop.aim.end = loop.next.release = release;
  loop.next.cause = Release::kSleep;
  loop.aim.length = release - now();
  loop.last_finish = loop.waiting_since = now();
  loop.cpu_at_wait = cpu_time();
}

Pacing::Sleeping Pacing::Sleep(const Aim& aim, Rehearser& self) {
  Loop* loop = PlainLoop();
  if (loop == nullptr || !aim.absolute || loop->open.size() != 1 ||
      !loop->grid.IsNext(aim.at))
    return SleepInAnyLoop(aim, self);
  AwaitPlainly(*loop, aim.at);
  return {kSleepLoop, aim.at};
}

void Pacing::Woke(PlaceId id, const Aim& aim) {
  if (id == 0) return;
  Loop* loop = PlainLoop();
  if (loop == nullptr || !loop->open.empty() || loop->next.release > now())
    return TimedOut(id, aim, /*knows=*/true);
  Round& round = loop->open.emplace_back();
  round.release = std::exchange(loop->next.release, Time::Never());
  round.cause = Release::kSleep;
  loop->waiting_since = first_send_ = Time::Never();
  loop->began = at_restart_ = Usage::Of(task_);
  readings_.Restart(now(), cpu_time());
}

}  // namespace rtshim
