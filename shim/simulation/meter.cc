#include "shim/simulation/meter.h"

#include <algorithm>
#include <utility>

#include "annotate/abi/price.h"
#include "base/host/clock.h"

namespace rtshim {
namespace {

// About a millisecond of host time: the end of a budget may cost a change of
// TLS, and is also when Ctrl-C is noticed.
constexpr int64_t kMostCycles = int64_t{1} << 23;
constexpr int64_t kLeastCyclesBesideOthers = int64_t{1} << 21;
// A longer stretch is checked against the host's CPU-time clock, which is too
// slow to read for every one.
constexpr int64_t kSuspiciousHostNs = 50'000;

// The cycles of work that take as long as `cycles` of the clock, or fewer.
int64_t WorkIn(int64_t cycles, const WorkFactor& factor, int64_t most) {
  return std::min(
      static_cast<int64_t>(static_cast<double>(cycles) / factor.value()), most);
}

}  // namespace

Meter::Meter(const Target& target, Kernel& kernel, bool rebuilt)
    : target_(target),
      kernel_(kernel),
      has_caches_(target.memory.has_caches()),
      charges_host_time_(!rebuilt &&
                         target.sim.unannotated == UnannotatedCost::kHostTime),
      subcycle_rate_(target.cpu.clock.hertz() * abi::kParts),
      cycles_per_pico_(static_cast<double>(target.cpu.clock.hertz()) / 1e12),
      most_cycles_(
          target.sim.granularity.is_zero()
              ? kMostCycles
              : std::clamp<int64_t>(CyclesWithin(target.sim.granularity), 1,
                                    kMostCycles)) {
  ForgetHostTime();
}

void Meter::SetMemorySystem(MemorySystem& memory) {
  memory_ = &memory;
  most_cycles_ = std::min(most_cycles_, MemorySystem::MostCycles(target_));
}

// Nothing but the running thread itself can make anything else happen.
bool Meter::IsAloneForGood() const {
  const Scheduler& scheduler = kernel_.scheduler();
  return scheduler.busy_cores() == 1 && !scheduler.has_ready_tasks() &&
         std::min(
             {kernel_.events().next(), kernel_.limit(), kernel_.OpenUntil()})
             .is_never();
}

Budget Meter::Grant(ThreadAccount& account) {
  const Time start = kernel_.PaidAt(account.thread);
  const Time end = std::min(kernel_.events().next(), kernel_.limit());
  const int64_t least =
      kernel_.scheduler().busy_cores() > 1 ? kLeastCyclesBesideOthers : 1;
  int64_t cycles = std::min({std::max(CyclesWithin(end - start) + 1, least),
                             most_cycles_, most_for_hardware_});
  if (account.factor().scales()) [[unlikely]]
    cycles = WorkIn(cycles - 1, account.factor(), most_cycles_ - 1) + 1;
  const int64_t unspent = std::exchange(account.unspent, 0);
  const bool goes_on = unspent > 0 && account.last_stretch == stretches_ &&
                       account.planned_end == end;
  account.planned_end = end;
  account.last_stretch = ++stretches_;

  Budget budget{.price = goes_on ? unspent : cycles * abi::kOneCycle,
                .number = stretches_};
  if (memory() != nullptr && !IsAloneForGood()) {
    // Stalls that are not known yet may take the thread past any instant.
    budget.order_limit = std::numeric_limits<int64_t>::max();
  } else {
    int64_t alone = std::min(
        CyclesWithin(kernel_.AloneUntil(account.thread) - start), kMostCycles);
    if (account.factor().scales()) [[unlikely]]
      alone = WorkIn(alone, account.factor(), kMostCycles);
    budget.order_limit =
        std::max<int64_t>(budget.price - alone * abi::kOneCycle, 0);
  }
  if (memory_ != nullptr) budget.records = memory_->BeginStretch();
  return budget;
}

// From the totals, so that it does not matter where stretches end.
void Meter::MoveFromAnnotated(int64_t subcycles, int64_t& total,
                              Duration& source) {
  if (subcycles == 0) return;
  const Duration before = LengthOf(total);
  total += subcycles;
  const Duration length = LengthOf(total) - before;
  sources_.annotated -= length;
  source += length;
}

// The stretch's delay without stalls, as if the thread had no factor.
[[gnu::always_inline]] inline Duration Meter::Count(ThreadAccount& account,
                                                    const Stretch& stretch) {
  account.unspent = stretch.unspent;
  // Corrections can make a short stretch negative; the next one makes up for
  // it.
  const int64_t counted = stretch.subcycles + account.subcycle_credit;
  const int64_t subcycles = std::max<int64_t>(counted, 0);
  account.subcycle_credit = counted - subcycles;
  account.subcycles += subcycles;
  const int64_t parts = stretch.instruction_parts + account.instruction_parts;
  account.instruction_parts = parts % abi::kParts;
  account.thread.statistics.instructions += parts / abi::kParts;

  Duration delay =
      subcycle_rate_.ToDuration(Cycles{subcycles}, account.subcycle_carry);
  account.last_annotated = delay;
  account.last_extra = stretch.extra + stretch.declared;
  sources_.annotated += delay;
  sources_.declared += stretch.declared;
  MoveFromAnnotated(stretch.estimated_subcycles, estimated_subcycles_,
                    sources_.estimated);
  MoveFromAnnotated(stretch.library_subcycles, library_subcycles_,
                    sources_.modelled);
  if (charges_host_time_ && subcycles == 0) {
    delay = ChargeHostTime(HostTimeSince(stretch.host_start_ns));
  }
  return delay + account.last_extra;
}

[[gnu::noinline]] Duration Meter::CountGrown(ThreadAccount& account,
                                             const Stretch& stretch) {
  const WorkFactor& factor = account.factor();
  // The caller has put the extra delay down to its source already.
  TimeSources before = sources_;
  (stretch.extra == last_host_charge_ ? before.host : before.declared) -=
      stretch.extra;
  const Duration delay = factor.Grown(Count(account, stretch));
  for (const auto source :
       {&TimeSources::annotated, &TimeSources::estimated,
        &TimeSources::modelled, &TimeSources::declared, &TimeSources::host}) {
    sources_.*source =
        before.*source + factor.Grown(sources_.*source - before.*source);
  }
  account.last_annotated = factor.Grown(account.last_annotated);
  account.last_extra = factor.Grown(account.last_extra);
  return delay;
}

Duration Meter::Measure(ThreadAccount& account, const Stretch& stretch) {
  const uint32_t carry = account.subcycle_carry;
  const Duration delay = account.factor().scales()
                             ? CountGrown(account, stretch)
                             : Count(account, stretch);
  if (memory() == nullptr) return delay;
  return delay + memory_->EndStretch(account.thread,
                                     {.end = stretch.records_end,
                                      .first_subcycle = stretch.first_subcycle,
                                      .carry = carry,
                                      .length = delay});
}

// Without the time for which the host ran something else.
int64_t Meter::HostTimeSince(int64_t start_ns) {
  const int64_t now_ns = host::MonotonicNanos();
  int64_t elapsed = now_ns - start_ns;
  if (elapsed > kSuspiciousHostNs) {
    const int64_t cpu_ns = host::CpuNanos();
    const int64_t lost = (now_ns - host_mark_ns_) - (cpu_ns - cpu_mark_ns_);
    elapsed = std::max(elapsed - std::max<int64_t>(lost, 0), kSuspiciousHostNs);
    host_mark_ns_ = now_ns;
    cpu_mark_ns_ = cpu_ns;
  }
  return std::max<int64_t>(elapsed, 1);
}

Duration Meter::ChargeHostTime(int64_t host_ns) {
  const Duration delay =
      target_.cpu.clock.ToDuration(Cycles{static_cast<int64_t>(
          static_cast<double>(host_ns) * target_.sim.cycles_per_host_ns)});
  sources_.host += delay;
  last_host_charge_ = delay;
  return delay;
}

void Meter::ForgetHostTime() {
  host_mark_ns_ = host::MonotonicNanos();
  cpu_mark_ns_ = host::CpuNanos();
}

void Meter::Close() {
  sources_.modelled += kernel_.time_of_calls();
  for (const ThreadAccount* account : accounts_) {
    const Duration unpaid =
        std::clamp(account->thread.owed - account->last_extra, Duration(),
                   account->last_annotated);
    if (unpaid.is_zero()) continue;
    Duration rest = unpaid;
    for (Duration* source :
         {&sources_.annotated, &sources_.modelled, &sources_.estimated}) {
      const Duration part = std::min(rest, *source);
      *source -= part;
      rest -= part;
    }
    int64_t& instructions = account->thread.statistics.instructions;
    // The factor may have fallen since the thread was charged.
    const Duration all =
        std::max(account->factor().Grown(LengthOf(account->subcycles)), unpaid);
    instructions -= static_cast<int64_t>(static_cast<__int128>(instructions) *
                                         unpaid.picos() / all.picos());
  }
}

int64_t Meter::TotalSubcycles() const {
  int64_t total = 0;
  for (const ThreadAccount* account : accounts_) total += account->subcycles;
  return total;
}

}  // namespace rtshim
