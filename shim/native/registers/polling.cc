#include "shim/native/registers/polling.h"

#include <algorithm>
#include <utility>

#include "shim/native/call.h"

namespace rtshim {
namespace {

// The first round may differ from the rest, by its cache misses.
constexpr int kRoundsToSettle = 2;
// With nothing due at all, the run must still notice Ctrl-C.
constexpr Duration kLongestSkip = Duration::Millis(10);

// One is enough: a round in which another thread acted is not counted anyway.
struct Poll {
  const Thread* thread = nullptr;
  uint64_t entry = 0;
  int64_t code = 0;
  RegisterPlace place;
  Time time;
  int64_t instructions = 0;
  Time alone_until;
  int quiet_rounds = 0;
};
constinit Poll last;

}  // namespace

void SkipPolls(Thread& self, bool has_spun, int64_t code, RegisterPlace place,
               int size) {
  Kernel& kernel = TheKernel();
  Device& device = *place.device;
  const Time now = kernel.now();
  const bool steady = device.IsSteady(place.offset) &&
                      device.IsSteady(place.offset + size - 1) &&
                      device.BusIsIdle();
  const Poll before = std::exchange(
      last, {&self, self.entries, code, place, now, self.instructions,
             steady ? kernel.AloneUntil(self) : now});
  if (!has_spun || before.thread != &self || before.entry + 1 != self.entries ||
      before.code != code || before.place.device != &device ||
      before.place.offset != place.offset || before.alone_until <= now ||
      before.time == now) {
    return;
  }
  last.quiet_rounds = before.quiet_rounds + 1;
  if (last.quiet_rounds < kRoundsToSettle) return;

  // The last of them is left to run, with all of its effects.
  const Duration round = now - before.time;
  const int64_t rounds =
      std::min(last.alone_until - now, kLongestSkip) / round - 1;
  if (rounds <= 0) return;
  const Duration annotated = std::min(self.last_annotated, round);
  TheProcess().meter.sources().annotated += annotated * rounds;
  Charge(self, (round - annotated) * rounds);
  kernel.Charge(self, annotated * rounds);
  self.instructions += (self.instructions - before.instructions) * rounds;
  device.CountSkippedReads(rounds, size);
  last = {};
}

}  // namespace rtshim
