#include "shim/native/parallel/parallel_executor.h"

#include <signal.h>

#include <algorithm>
#include <cstddef>
#include <limits>
#include <utility>

#include "base/host/call.h"
#include "base/host/memory.h"
#include "shim/native/parallel/helper_threads.h"

namespace rtshim {
namespace {

// A few microseconds of host time, and a few dozen.
constexpr int64_t kFirstSliceCycles = int64_t{1} << 14;
constexpr int64_t kSliceCycles = int64_t{1} << 16;
// A later correction may take back a little of what a stretch has counted.
constexpr int64_t kUnsureSubcycles = 1024 * abi::kParts;
// Keeps the end of what was charged from falling on the instant of anything
// real.
constexpr Duration kOffBeat = Duration::Picos(7);
constexpr size_t kStackSize = 256 << 10;

}  // namespace

ParallelExecutor* ParallelExecutor::ForTarget(Guest& guest,
                                              const AnnotatedCode& code,
                                              Worker& first) {
  const Target& target = guest.simulation().target();
  const int threads = target.sim.host_threads == kAutomaticHostThreads
                          ? std::min(HostCores(), kMostHostThreads)
                          : target.sim.host_threads;
  // What a thread is charged while its stretch runs takes no factor.
  const bool scales = std::ranges::any_of(
      target.threads,
      [](const ThreadRule& rule) { return rule.work_factor != 1; });
  if (threads == 1 || scales ||
      guest.simulation().meter().charges_host_time() ||
      target.memory.has_caches() || !target.sim.granularity.is_zero()) {
    return nullptr;
  }
  return new (host::MapMemory(sizeof(ParallelExecutor)))
      ParallelExecutor(guest, code, first, threads);
}

ParallelExecutor::ParallelExecutor(Guest& guest, const AnnotatedCode& code,
                                   Worker& first, int host_threads)
    : simulation_(guest.simulation()),
      code_(code),
      host_threads_(host_threads),
      board_([](void* word, int operation, uint32_t value) {
        host::Call(SYS_futex, word, operation, value, nullptr);
      }),
      coordinator_(guest, nobody_) {
  if (simulation_.target().sim.host_threads == kAutomaticHostThreads)
    governor_.emplace();
  for (int slot = StretchBoard::kSlots - 1; slot >= 0; --slot) {
    slots_[slot].slot = slot;
    free_.push_back(&slots_[slot]);
  }
  coordinator_.fs_base = first.fs_base;
  coordinator_.context.Prepare(
      static_cast<char*>(host::MapMemory(kStackSize)) + kStackSize, Coordinate,
      this);
  first.base = &coordinator_.context;
}

void ParallelExecutor::Slice(Worker& worker) {
  worker.slice_begin = worker.Subcycles();
  worker.Withhold(worker.slice_begin < kFirstSliceCycles * abi::kParts
                      ? kFirstSliceCycles
                      : kSliceCycles);
}

void ParallelExecutor::BeginStretch(const void* destination) {
  Worker& worker = Worker::Current();
  Slice(worker);
  worker.detached_at = -1;
  worker.asks_before_libraries = !detached_.empty();
  if (!worker.asks_before_libraries) return;
  worker.shared.tls_stale = 1;
  if (!code_.Contains(destination)) Reach(destination);
}

void ParallelExecutor::EndStretch(const Worker& worker) {
  if (worker.detached_at >= 0) {
    detached_subcycles_ += worker.Subcycles() - worker.detached_at;
  }
}

// Stretches overlap on the host at least as far as they do in virtual time.
ParallelFigures ParallelExecutor::Describe() const {
  Kernel& kernel = simulation_.kernel();
  const double parallel =
      static_cast<double>(detached_subcycles_) /
      static_cast<double>(simulation_.meter().TotalSubcycles() + 1);
  const Duration busy = kernel.now().since_start() - simulation_.idle_time();
  const Duration work = std::max({kernel.TotalCpuTime(), busy, kOffBeat});
  return {host_threads_, parallel,
          1 - parallel + parallel * busy.seconds() / work.seconds()};
}

void ParallelExecutor::Reach(const void* address) {
  if (!stateless_.Contains(address)) AwaitEarlierStretches();
}

bool ParallelExecutor::ShouldDetach(const Worker& worker) {
  const Scheduler& scheduler = simulation_.kernel().scheduler();
  const bool has_company = scheduler.busy_cores() > 1 ||
                           scheduler.has_ready_tasks() || !detached_.empty();
  // A handler for faults may rely on them, and a helper cannot run one.
  const auto is_default = [&](int number) {
    return worker.thread->signals().action(number).handler ==
           SignalAction::kDefault;
  };
  return has_company && free_.size() > 1 &&
         !worker.thread->thread().interrupted && is_default(SIGSEGV) &&
         is_default(SIGBUS) && is_default(SIGFPE) &&
         (!governor_ ||
          governor_->AllowsParallel(host::MonotonicNanos(), sliced_subcycles_));
}

void ParallelExecutor::EndSlice() {
  Worker& worker = Worker::Current();
  const int64_t subcycles = worker.Subcycles();
  sliced_subcycles_ += subcycles - worker.slice_begin;
  Slice(worker);
  if (worker.is_helper) {
    worker.shared.records = worker.spare_records;
    if (!board_.Publish(worker.thread->slot, subcycles)) Reattach();
  } else if (ShouldDetach(worker)) {
    if (worker.detached_at < 0) worker.detached_at = subcycles;
    worker.thread->thread().owes_user_code = true;
    Detach(Need::kAnyHostThread);
  }
}

void ParallelExecutor::AwaitEarlierStretches() {
  Worker& worker = Worker::Current();
  if (worker.is_helper || HasEarlierThan(worker.number)) {
    Detach(Need::kEarlierOnesEnded);
  } else {
    worker.asks_before_libraries = false;
    worker.RefreshTls();
  }
}

void ParallelExecutor::Drain() {
  Worker::Current().number = std::numeric_limits<uint64_t>::max();
  if (!detached_.empty()) Detach(Need::kEarlierOnesEnded);
}

// Only once the thread's context is saved may another host thread have it. So
// the rest is done from the host thread's own stack.
void ParallelExecutor::Detach(Need need) {
  Worker& worker = Worker::Current();
  NativeThread& self = *worker.thread;
  const bool was_in_program = worker.in_program();
  worker.set_in_program(false);
  if (!worker.is_helper) {
    detached_.push_back(free_.back());
    free_.pop_back();
    self.slot = detached_.back()->slot;
    detached_.back()->holds_kernel = need != Need::kAnyHostThread;
    numbers_[self.slot] = worker.number;
    threads_[self.slot] = &self;
  }
  Detached& stretch = slots_[self.slot];
  stretch.saved = std::exchange<RunningStretch>(worker, {.thread = &self});
  stretch.need = need;
  self.context.SwitchTo(*worker.base);
  Worker& next = Worker::Current();
  next.RefreshTls();
  next.set_in_program(was_in_program);
}

void ParallelExecutor::Coordinate(void* executor) {
  ParallelExecutor& self = *static_cast<ParallelExecutor*>(executor);
  Worker& worker = Worker::Current();
  for (;;) {
    const Detached& stretch = *self.detached_.back();
    worker.thread = &self.coordinator_;
    if (stretch.need == Need::kAnyHostThread) {
      // The first host thread runs one of them itself.
      if (std::cmp_greater(self.detached_.size(), self.helpers_ + 1) &&
          self.helpers_ + 1 < self.host_threads_) {
        ++self.helpers_;
        StartHelperThread(worker, self.code_.MakeSpareRecords(), Help,
                          executor);
      }
      self.board_.Offer(stretch.slot, stretch.saved.number,
                        stretch.saved.Subcycles());
    }
    self.simulation_.executor().SwitchTo(*self.Advance());
  }
}

void ParallelExecutor::Help(void* executor) {
  ParallelExecutor& self = *static_cast<ParallelExecutor*>(executor);
  Worker& worker = Worker::Current();
  host::Context base;
  worker.base = &base;
  for (;;) {
    const int slot = self.board_.Take();
    RunningStretch& saved = self.slots_[slot].saved;
    static_cast<RunningStretch&>(worker) = saved;
    worker.asks_before_libraries = true;
    abi::Record* const records =
        std::exchange(worker.shared.records, worker.spare_records);
    base.SwitchTo(worker.thread->context);
    saved.shared.records = records;
    self.board_.Publish(slot, saved.Subcycles());
    self.board_.Park(slot);
  }
}

bool ParallelExecutor::HasEarlierThan(uint64_t stretch) const {
  return std::ranges::any_of(detached_, [&](const Detached* other) {
    return numbers_[other->slot] < stretch;
  });
}

// False if the thread's stretch has made no further progress.
bool ParallelExecutor::ChargeProgress(NativeThread& thread) {
  const Duration reached =
      simulation_.meter().LengthOf(std::max<int64_t>(
          board_.Progress(thread.slot) - kUnsureSubcycles, 0)) -
      kOffBeat;
  // A handler runs where the stretch ends.
  if (thread.thread().interrupted || reached <= thread.prepaid) return false;
  simulation_.kernel().Charge(thread.thread(),
                              reached - std::exchange(thread.prepaid, reached));
  simulation_.spins().NoteWrite();
  return true;
}

// The caller is about to switch to the stretch's thread.
Task* ParallelExecutor::Attach(Detached& stretch) {
  std::erase(detached_, &stretch);
  free_.push_back(&stretch);
  Worker& worker = Worker::Current();
  NativeThread* const current = worker.thread;
  static_cast<RunningStretch&>(worker) = stretch.saved;
  NativeThread& attached = *std::exchange(worker.thread, current);
  worker.asks_before_libraries = HasEarlierThan(worker.number);
  attached.slot = NativeThread::kNoSlot;
  return &attached.thread();
}

ParallelExecutor::Detached* ParallelExecutor::FindReturning() {
  for (Detached* stretch : detached_) {
    if (board_.IsParked(stretch->slot) &&
        (stretch->need != Need::kEarlierOnesEnded ||
         !HasEarlierThan(numbers_[stretch->slot]))) {
      return stretch;
    }
  }
  return nullptr;
}

NativeThread* ParallelExecutor::DetachedThread(const Task& task) const {
  for (const Detached* stretch : detached_) {
    if (&threads_[stretch->slot]->thread() == &task)
      return threads_[stretch->slot];
  }
  return nullptr;
}

Task* ParallelExecutor::Advance() {
  while (!detached_.empty()) {
    const uint32_t news = board_.news();
    if (Detached* stretch = FindReturning()) return Attach(*stretch);
    if (std::ranges::none_of(detached_, &Detached::holds_kernel)) {
      simulation_.host_waits().Attend();
      if (Task* task = simulation_.kernel().Advance()) {
        NativeThread* thread = DetachedThread(*task);
        if (thread == nullptr) return task;
        if (ChargeProgress(*thread)) continue;
      }
    }
    // The latest, whose data is still in this core's caches.
    for (size_t i = detached_.size(); i-- > 0;) {
      if (board_.Withdraw(detached_[i]->slot)) return Attach(*detached_[i]);
    }
    // Halt() parks stretches without news.
    if (FindReturning() == nullptr) board_.AwaitNews(news);
  }
  return nullptr;
}

void ParallelExecutor::Halt() {
  for (const Detached* stretch : detached_) {
    board_.Recall(stretch->slot);
    for (;;) {
      const uint32_t news = board_.news();
      if (board_.Withdraw(stretch->slot) || board_.IsParked(stretch->slot))
        break;
      board_.AwaitNews(news);
    }
  }
}

}  // namespace rtshim
