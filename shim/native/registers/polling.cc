
#include "shim/native/registers/polling.h"

#include <algorithm>
#include <utility>

namespace rtshim {
namespace {

// The first round may differ from the rest, by its cache misses.
constexpr int kRoundsToSettle = 2;
// With nothing due at all, the run must still notice Ctrl-C.
constexpr Duration kLongestSkip = Duration::Millis(10);

}  // namespace

void PollSkipper::NoteRead(SimulatedThread& self, bool has_spun, int64_t code,
                           RegisterPlace place, int size) {
  Kernel& kernel = self.kernel();
  Thread& thread = self.thread();
  int64_t& instructions = thread.statistics.instructions;
  Device& device = *place.device;
  const Time now = kernel.now();
  const bool steady = device.IsSteady(place.offset) &&
                      device.IsSteady(place.offset + size - 1) &&
                      device.BusIsIdle();
  const Poll before = std::exchange(
      last_, {&thread, thread.calls, code, place, now, instructions,
              steady ? kernel.AloneUntil(thread) : now});
  if (!has_spun || before.thread != &thread ||
      before.call + 1 != thread.calls || before.code != code ||
      before.place.device != &device || before.place.offset != place.offset ||
      before.alone_until <= now || before.time == now) {
    return;
  }
  last_.quiet_rounds = before.quiet_rounds + 1;
  if (last_.quiet_rounds < kRoundsToSettle) return;

  // The last of them is left to run, with all of its effects.
  const Duration round = now - before.time;
  const int64_t rounds =
      std::min(last_.alone_until - now, kLongestSkip) / round - 1;
  if (rounds <= 0) return;
  const Duration annotated = std::min(self.account().last_annotated, round);
  self.simulation().meter().sources().annotated += annotated * rounds;
  self.PayOnReturn((round - annotated) * rounds);
  kernel.Charge(thread, annotated * rounds);
  instructions += (instructions - before.instructions) * rounds;
  device.CountSkippedReads(rounds, size);
  last_ = {};
}

}  // namespace rtshim
