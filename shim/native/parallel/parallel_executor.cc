#include "shim/native/parallel/parallel_executor.h"

#include <algorithm>
#include <cstddef>
#include <limits>
#include <utility>

#include "annotate/abi/price.h"
#include "shim/native/host/host.h"
#include "shim/native/parallel/helper_threads.h"
#include "shim/simulation/process.h"

namespace rtshim {
namespace {

// A few microseconds of host time, and a few dozen.
constexpr int64_t kFirstSliceCycles = int64_t{1} << 14;
constexpr int64_t kSliceCycles = int64_t{1} << 16;

// A later correction may take back a little of what a flight has counted.
constexpr int64_t kUnsureSubcycles = 1024 * abi::kParts;
// Keeps the end of a harvest from falling on the instant of anything real.
constexpr Duration kOffBeat = Duration::Picos(7);

constexpr size_t kStackSize = 256 << 10;

}  // namespace

Flights* Flights::ForTarget() {
  const Process& process = TheProcess();
  const SimSettings& sim = process.target.sim;
  const bool automatic = sim.host_threads == kAutomaticHostThreads;
  const int threads =
      automatic ? std::min(HostCores(), kMostHostThreads) : sim.host_threads;
  if (threads == 1 || process.meter.charges_host_time() ||
      process.target.memory.has_caches() || !sim.granularity.is_zero()) {
    return nullptr;
  }
  return new (host::MapMemory(sizeof(Flights))) Flights(threads, automatic);
}

Flights::Flights(int host_threads, bool automatic)
    : host_threads_(host_threads),
      board_([](void* word, int operation, uint32_t value) {
        host::Call(SYS_futex, word, operation, value, nullptr);
      }) {
  if (automatic) governor_.emplace();
  for (int slot = FlightBoard::kSlots - 1; slot >= 0; --slot) {
    slots_[slot].slot = slot;
    free_.push_back(&slots_[slot]);
  }
  coordinator_.fs_base = TheProcess().leader->fs_base;
  coordinator_.context.Prepare(
      static_cast<char*>(host::MapMemory(kStackSize)) + kStackSize, Coordinate,
      this);
  Worker::Current().base = &coordinator_.context;
}

void Flights::Slice(Worker& worker) {
  worker.slice_begin = Meter::SubcyclesOfStretch(worker);
  Meter::Withhold(worker, worker.slice_begin < kFirstSliceCycles * abi::kParts
                              ? kFirstSliceCycles
                              : kSliceCycles);
}

void Flights::BeginStretch(const void* destination) {
  Worker& worker = Worker::Current();
  Slice(worker);
  worker.flown_from = -1;
  worker.gated = !airborne_.empty();
  if (!worker.gated) return;
  worker.shared.tls_stale = 1;
  if (!TheProcess().meter.IsAnnotated(destination)) Reach(destination);
}

void Flights::EndStretch(const Worker& worker) {
  if (worker.flown_from >= 0) {
    flown_subcycles_ += Meter::SubcyclesOfStretch(worker) - worker.flown_from;
  }
}

// Flights overlap on the host at least as far as they do in virtual time.
Flights::Shares Flights::MeasureShares() const {
  Process& process = TheProcess();
  int64_t subcycles = 1;
  for (const Thread& thread : process.threads) subcycles += thread.subcycles;
  const double parallel =
      static_cast<double>(flown_subcycles_) / static_cast<double>(subcycles);
  const Duration busy = process.kernel.now().since_start() - process.idle_time;
  const Duration work =
      std::max({process.kernel.TotalCpuTime(), busy, kOffBeat});
  return {parallel, 1 - parallel + parallel * busy.seconds() / work.seconds()};
}

void Flights::Reach(const void* address) {
  if (!harmless_.Contains(address)) AwaitElders();
}

bool Flights::ShouldFly(const Worker& worker) {
  const Process& process = TheProcess();
  const Scheduler& scheduler = process.kernel.scheduler();
  const bool has_company = scheduler.busy_cores() > 1 ||
                           scheduler.has_ready_tasks() || !airborne_.empty();
  // A handler for faults may rely on them, and a helper cannot run one.
  return has_company && free_.size() > 1 && !worker.thread->interrupted &&
         process.actions[SIGSEGV].handler == nullptr &&
         process.actions[SIGBUS].handler == nullptr &&
         process.actions[SIGFPE].handler == nullptr &&
         (!governor_ ||
          governor_->AllowsParallel(host::MonotonicNanos(), sliced_subcycles_));
}

void Flights::EndSlice() {
  Worker& worker = Worker::Current();
  const int64_t subcycles = Meter::SubcyclesOfStretch(worker);
  sliced_subcycles_ += subcycles - worker.slice_begin;
  Slice(worker);
  if (worker.is_helper) {
    worker.shared.records = worker.spare_records;
    if (!board_.Publish(worker.thread->flight, subcycles)) Leave(Wish::kLand);
  } else if (ShouldFly(worker)) {
    if (worker.flown_from < 0) worker.flown_from = subcycles;
    worker.thread->owes_user_code = true;
    Leave(Wish::kFly);
  }
}

void Flights::Land() { Leave(Wish::kLand); }

void Flights::AwaitElders() {
  Worker& worker = Worker::Current();
  if (worker.is_helper || HasElder(worker.stretch)) {
    Leave(Wish::kSeniority);
  } else {
    worker.gated = false;
    worker.RefreshTls();
  }
}

void Flights::Drain() {
  Worker::Current().stretch = std::numeric_limits<uint64_t>::max();
  if (!airborne_.empty()) Leave(Wish::kSeniority);
}

// Only once the thread's context is saved may another host thread have it. So
// the rest is done from the host thread's own stack.
void Flights::Leave(Wish wish) {
  Worker& worker = Worker::Current();
  Thread& self = *worker.thread;
  const bool was_in_program = worker.in_program();
  worker.set_in_program(false);
  if (!worker.is_helper) {
    airborne_.push_back(free_.back());
    free_.pop_back();
    self.flight = airborne_.back()->slot;
    airborne_.back()->holds_kernel = wish != Wish::kFly;
    stretches_[self.flight] = worker.stretch;
  }
  Flight& flight = slots_[self.flight];
  flight.saved = std::exchange<Stretch>(worker, {.thread = &self});
  flight.wish = wish;
  self.context.SwitchTo(*worker.base);
  Worker& next = Worker::Current();
  next.RefreshTls();
  next.set_in_program(was_in_program);
}

void Flights::Coordinate(void* flights) {
  Flights& self = *static_cast<Flights*>(flights);
  Worker& worker = Worker::Current();
  for (;;) {
    const Flight& flight = *self.airborne_.back();
    worker.thread = &self.coordinator_;
    if (flight.wish == Wish::kFly) {
      // The first host thread runs one of them itself.
      if (std::cmp_greater(self.airborne_.size(), self.helpers_ + 1) &&
          self.helpers_ + 1 < self.host_threads_) {
        ++self.helpers_;
        StartHelperThread(Help, flights);
      }
      self.board_.Offer(flight.slot, flight.saved.stretch,
                        Meter::SubcyclesOfStretch(flight.saved));
    }
    Thread* next = self.Next();
    worker.thread = next;
    self.coordinator_.context.SwitchTo(next->context);
  }
}

void Flights::Help(void* flights) {
  Flights& self = *static_cast<Flights*>(flights);
  Worker& worker = Worker::Current();
  host::Context base;
  worker.base = &base;
  for (;;) {
    const int slot = self.board_.Take();
    Stretch& saved = self.slots_[slot].saved;
    static_cast<Stretch&>(worker) = saved;
    worker.gated = true;
    abi::Record* const records =
        std::exchange(worker.shared.records, worker.spare_records);
    base.SwitchTo(worker.thread->context);
    saved.shared.records = records;
    self.board_.Publish(slot, Meter::SubcyclesOfStretch(saved));
    self.board_.Park(slot);
  }
}

bool Flights::HasElder(uint64_t stretch) const {
  return std::ranges::any_of(airborne_, [&](const Flight* flight) {
    return stretches_[flight->slot] < stretch;
  });
}

// Charges the flight's thread for its progress. False if there is none.
bool Flights::Harvest(Thread& thread) {
  Process& process = TheProcess();
  const Duration reached =
      process.meter.LengthOf(std::max<int64_t>(
          board_.Progress(thread.flight) - kUnsureSubcycles, 0)) -
      kOffBeat;
  // A handler runs where the stretch ends.
  if (thread.interrupted || reached <= thread.prepaid) return false;
  process.kernel.Charge(thread,
                        reached - std::exchange(thread.prepaid, reached));
  ++process.epoch;
  return true;
}

Thread* Flights::Resume(Flight& flight) {
  std::erase(airborne_, &flight);
  free_.push_back(&flight);
  Worker& worker = Worker::Current();
  static_cast<Stretch&>(worker) = flight.saved;
  worker.gated = HasElder(worker.stretch);
  worker.thread->flight = kNoFlight;
  return worker.thread;
}

Flights::Flight* Flights::FindLanding() {
  for (Flight* flight : airborne_) {
    if (board_.IsParked(flight->slot) &&
        (flight->wish != Wish::kSeniority ||
         !HasElder(stretches_[flight->slot]))) {
      return flight;
    }
  }
  return nullptr;
}

Thread* Flights::Next() {
  Process& process = TheProcess();
  while (!airborne_.empty()) {
    const uint32_t news = board_.news();
    if (Flight* flight = FindLanding()) return Resume(*flight);
    if (std::ranges::none_of(airborne_, &Flight::holds_kernel)) {
      if (Outside::wants_attention()) process.outside.Attend();
      if (Task* task = process.kernel.Advance()) {
        Thread& thread = AsThread(*task);
        if (thread.flight == kNoFlight) return &thread;
        if (Harvest(thread)) continue;
      }
    }
    // The latest, whose data is still in this core's caches.
    for (size_t i = airborne_.size(); i-- > 0;) {
      if (board_.Withdraw(airborne_[i]->slot)) return Resume(*airborne_[i]);
    }
    // Halt() parks flights without news.
    if (FindLanding() == nullptr) board_.AwaitNews(news);
  }
  return nullptr;
}

void Flights::Halt() {
  for (const Flight* flight : airborne_) {
    board_.Recall(flight->slot);
    for (;;) {
      const uint32_t news = board_.news();
      if (board_.Withdraw(flight->slot) || board_.IsParked(flight->slot)) break;
      board_.AwaitNews(news);
    }
  }
}

}  // namespace rtshim
