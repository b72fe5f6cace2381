#include "shim/simulation/meter.h"

#include <dlfcn.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>

#include "shim/native/host/host.h"
#include "shim/simulation/memory/memory_system.h"
#include "shim/native/built_for.h"
#include "shim/simulation/hardware.h"
#include "shim/native/host_memory.h"

namespace rtshim {
namespace {

// About a millisecond of host time: the end of a budget may cost a change of
// TLS, and is also when Ctrl-C is noticed.
constexpr int64_t kMostCycles = int64_t{1} << 23;
constexpr int64_t kLeastCyclesBesideOthers = int64_t{1} << 21;

// A longer stretch is checked against the host's CPU-time clock, which is too
// slow to read for every one.
constexpr int64_t kSuspiciousHostNs = 50'000;

}  // namespace

Meter::Meter(const Target& target, Kernel& kernel, bool rebuilt)
    : target_(target),
      kernel_(kernel),
      times_pipeline_(target.cpu.timing == CpuTiming::kPipeline),
      has_caches_(target.memory.has_caches()),
      clock_(target.cpu.clock),
      subcycle_rate_(clock_.hertz() * abi::kParts),
      cycles_per_pico_(static_cast<double>(clock_.hertz()) / 1e12),
      cycles_per_host_ns_(target.sim.cycles_per_host_ns),
      most_cycles_(
          target.sim.granularity.is_zero()
              ? kMostCycles
              : std::clamp<int64_t>(CyclesWithin(target.sim.granularity), 1,
                                    kMostCycles)),
      charges_host_time_(!rebuilt &&
                         target.sim.unannotated == UnannotatedCost::kHostTime) {
  ForgetHostTime();
}

void Meter::Admit(const char* built_for) {
  if (admitted_ == built_for) return;
  admitted_ = built_for;
  if (!CheckBuiltFor(built_for, target_).memory.has_caches() ||
      memory_ != nullptr)
    return;
  memory_ = &StartMemorySystem(target_, kernel_);
  most_cycles_ = std::min(most_cycles_, MemorySystem::MostCycles(target_));
  // A stretch may be running.
  Worker& worker = Worker::Current();
  worker.shared.records = memory_->BeginStretch();
  worker.granted -= std::exchange(worker.shared.budget, 0);
}

void Meter::SetPrices(const abi::Module& module,
                      std::span<const abi::Segment> segments) {
  std::vector<int64_t> chains;
  chains.reserve(segments.size());
  const auto chain = [&](int32_t last) {
    return last == abi::kNone ? 0 : chains[last];
  };
  // Rounded only now, since a calibration has many small fractions.
  std::vector<std::pair<double, double>> sums = {{0, 0}};
  for (const abi::Segment& segment : segments) {
    auto [instructions, cycles] = sums[segment.previous + 1];
    instructions += segment.instructions;
    cycles += times_pipeline_ ? segment.cycles : segment.instructions;
    sums.emplace_back(instructions, cycles);
    chains.push_back(abi::Price(std::llround(instructions * abi::kParts),
                                std::llround(cycles * abi::kParts)));
  }
  for (uint32_t i = 0; i < module.charge_count; ++i) {
    module.prices[i] =
        chain(module.charges[i].plus) - chain(module.charges[i].minus);
  }
  if (has_caches_) MemorySystem::SetTimes(*module.memory, chains);
}

void Meter::Register(const abi::Module& module) {
  Admit(module.target);
  if (has_caches_) memory_->Register(module, LibraryOf(&module));
  SetPrices(module, {module.segments, module.segment_count});
  modules_.push_back(&module);
  if (!IsAnnotated(module.text_begin) && module.text_begin != module.text_end) {
    annotated_.emplace_back(module.text_begin, module.text_end);
  }
}

std::vector<std::string> Meter::EstimatedFunctions() const {
  std::vector<std::string> names;
  for (const abi::Module* module : modules_) {
    dl_find_object object{};
    if (_dl_find_object(const_cast<abi::Module*>(module), &object) != 0) {
      continue;  // Its library was unloaded.
    }
    for (const abi::Function& function :
         std::span(module->functions, module->function_count)) {
      if (function.estimated != 0 && function.ran != 0) {
        names.emplace_back(function.name);
      }
    }
  }
  return names;
}

abi::Record* Meter::MakeSpareRecords() const {
  return memory_ == nullptr
             ? nullptr
             : static_cast<abi::Record*>(ReserveRecordBuffer(target_));
}

// Nothing but the running thread itself can make anything else happen.
bool Meter::IsAloneForGood() const {
  const Scheduler& scheduler = kernel_.scheduler();
  return scheduler.busy_cores() == 1 && !scheduler.has_ready_tasks() &&
         std::min(
             {kernel_.events().next(), kernel_.limit(), kernel_.OpenUntil()})
             .is_never();
}

void Meter::Start(Worker& worker) {
  Thread& thread = *worker.thread;
  const Time start = kernel_.PaidAt(thread);
  const Time end = std::min(kernel_.events().next(), kernel_.limit());
  const int64_t least =
      kernel_.scheduler().busy_cores() > 1 ? kLeastCyclesBesideOthers : 1;
  int64_t budget =
      std::min(std::max(CyclesWithin(end - start) + 1, least), most_cycles_);
  if (the_hardware != nullptr) {
    budget =
        std::min(budget, CyclesWithin(the_hardware->longest_stretch()) + 1);
  }
  const int64_t unspent = std::exchange(thread.unspent, 0);
  const bool goes_on = unspent > 0 && thread.last_stretch == stretches_ &&
                       thread.planned_end == end;
  thread.planned_end = end;
  thread.last_stretch = worker.stretch = ++stretches_;
  worker.granted = goes_on ? unspent : budget * abi::kOneCycle;
  worker.withheld = 0;
  worker.shared.budget = worker.granted;
  if (memory() != nullptr && !IsAloneForGood()) {
    // Stalls that are not known yet may take the thread past any instant.
    worker.shared.order_limit = std::numeric_limits<int64_t>::max();
  } else {
    const int64_t alone =
        std::min(CyclesWithin(kernel_.AloneUntil(thread) - start), kMostCycles);
    worker.shared.order_limit =
        std::max<int64_t>(worker.granted - alone * abi::kOneCycle, 0);
  }
  if (memory_ != nullptr) worker.shared.records = memory_->BeginStretch();
  if (charges_host_time_) worker.host_start_ns = host::MonotonicNanos();
}

Duration Meter::Stop(Worker& worker, Duration extra) {
  Thread& thread = *worker.thread;
  const int64_t granted = std::exchange(worker.granted, worker.shared.budget);
  const int64_t spent = granted - worker.shared.budget;
  // Corrections can make a short stretch negative; the next one makes up for
  // it.
  const int64_t counted = abi::SubcyclesOf(spent) +
                          std::exchange(worker.subcycles_aside, 0) +
                          thread.subcycle_credit;
  const int64_t subcycles = std::max<int64_t>(counted, 0);
  thread.subcycle_credit = counted - subcycles;
  thread.subcycles += subcycles;
  const int64_t parts = abi::InstructionPartsOf(spent) +
                        std::exchange(worker.instruction_parts_aside, 0) +
                        thread.instruction_parts;
  thread.instruction_parts = parts % abi::kParts;
  thread.instructions += parts / abi::kParts;

  const uint32_t carry = thread.subcycle_carry;
  Duration delay =
      subcycle_rate_.ToDuration(Cycles{subcycles}, thread.subcycle_carry);
  thread.last_annotated = delay;
  sources_.declared += worker.declared;
  extra += std::exchange(worker.declared, Duration());
  thread.last_extra = extra;
  sources_.annotated += delay;
  if ((worker.shared.estimated | worker.library_subcycles) != 0) {
    // From the totals, so that it does not matter where stretches end.
    const auto move = [&](int64_t part, int64_t& total, Duration& source) {
      const Duration before = LengthOf(total);
      total += part;
      const Duration length = LengthOf(total) - before;
      sources_.annotated -= length;
      source += length;
    };
    move(abi::SubcyclesOf(std::exchange(worker.shared.estimated, 0)),
         estimated_subcycles_, sources_.estimated);
    move(std::exchange(worker.library_subcycles, 0), library_subcycles_,
         sources_.modelled);
  }
  if (charges_host_time_ && subcycles == 0) {
    delay = ChargeHostTime(HostTimeSince(worker.host_start_ns));
  }
  delay += extra;
  if (memory() == nullptr) return delay;
  return delay +
         memory_->EndStretch(
             thread, {.end = worker.shared.records,
                      .first_subcycle = static_cast<uint32_t>(-granted >> 32),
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
  const Duration delay = clock_.ToDuration(Cycles{static_cast<int64_t>(
      static_cast<double>(host_ns) * cycles_per_host_ns_)});
  sources_.host += delay;
  return delay;
}

void Meter::ForgetHostTime() {
  host_mark_ns_ = host::MonotonicNanos();
  cpu_mark_ns_ = host::CpuNanos();
}

}  // namespace rtshim
