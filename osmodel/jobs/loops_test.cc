#include "osmodel/jobs/loops.h"

#include <gtest/gtest.h>

#include "osmodel/testing/bench.h"

namespace rtshim {
namespace {

Loop& Pause(Loops& loops, PlaceId id, int length) {
  Loop& loop = loops.At(id);
  loop.timed = true;
  loop.aim.length = Ms(length);
  return loop;
}

Loop& Events(Loops& loops, PlaceId id) {
  Loop& loop = loops.At(id);
  loop.known = Evidence::kEvents;
  return loop;
}

// As Pacing does.
void GoRound(Loops& loops, Loop& loop, int rounds = 1) {
  for (int round = 0; round < rounds; ++round) {
    loops.NoteWait(loop);
    ++loop.rounds;
    loop.held.emplace_back();
    if (Loop* adopted = loops.Weigh(loop)) adopted->held.clear();
  }
}

TEST(LoopsTest, TheLongerPauseAndTheOuterEventsPaceAThread) {
  Loops pauses;
  Loops events;
  for (int round = 0; round < 20; ++round) {
    GoRound(pauses, Pause(pauses, 1, 1), 3);
    GoRound(pauses, Pause(pauses, 2, 5));
    GoRound(events, Events(events, 1));
    GoRound(events, Events(events, 2), 3);
  }
  EXPECT_EQ(pauses.adopted()->id, 2);
  EXPECT_EQ(events.adopted()->id, 1);
}

TEST(LoopsTest, RetriesAtTheStartGiveWayToTheRealLoop) {
  for (const int retries : {3, 40}) {
    Loops loops;
    GoRound(loops, Pause(loops, 1, 100), retries);
    GoRound(loops, Pause(loops, 2, 5), 20);
    EXPECT_EQ(loops.Conclude()->id, 2) << retries;
  }
}

TEST(LoopsTest, AGateAtTheStartAndTheEndIsNoLoop) {
  Loops loops;
  Loop& gate = Events(loops, 1);
  GoRound(loops, Events(loops, 2), 5);
  GoRound(loops, gate);
  EXPECT_EQ(loops.Conclude()->id, 2);
}

TEST(LoopsTest, NoPauseTakesOverFromATimer) {
  Loops loops;
  loops.At(1).known = Evidence::kTimer;
  GoRound(loops, loops.At(1));
  GoRound(loops, Pause(loops, 2, 5), 100);
  EXPECT_EQ(loops.adopted()->id, 1);
  EXPECT_LE(loops.At(2).held.size(), Loops::kRoundsOfProof);
}

}  // namespace

}  // namespace rtshim
