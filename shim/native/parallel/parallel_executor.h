// Parallel simulation: stretches of annotated code on several host threads.
//
// The simulation itself stays on the first host thread, and every stretch
// begins there, with the budget that it would have anyway. One that outlasts a
// short slice of that is detached, and a helper thread may take it over. After
// each further slice, a detached stretch publishes its progress. The kernel is
// charged that much, so it goes on to whatever comes earlier, on any core, and
// starts further stretches. It never passes an instant that a detached stretch
// has not reached. Rather than wait, the first host thread runs one itself.
//
// A stretch goes back to the first host thread before it enters the runtime or
// a library. Libraries have state, such as malloc's, so before it enters one it
// also waits for the stretches that began before it. Those calls thus happen in
// the order that one host thread gives them, and a race-free program cannot
// tell the difference. Annotated code asks for this through the hook for stale
// TLS.
//
// With caches, the kernel cannot move on without a stretch's accesses, and
// their simulation is most of the work. Such a target runs on one host thread.

#ifndef RTSHIM_SHIM_NATIVE_PARALLEL_PARALLEL_EXECUTOR_H_
#define RTSHIM_SHIM_NATIVE_PARALLEL_PARALLEL_EXECUTOR_H_

#include <array>
#include <atomic>
#include <cstdint>
#include <optional>
#include <vector>

#include "shim/native/annotated_code.h"
#include "shim/native/parallel/governor.h"
#include "shim/native/parallel/stateless_code.h"
#include "shim/native/parallel/stretch_board.h"
#include "shim/native/worker.h"

namespace rtshim {

class ParallelExecutor {
 public:
  // Null if the run has one host thread, which is `first`.
  static ParallelExecutor* ForTarget(Guest& guest, const AnnotatedCode& code,
                                     Worker& first);

  ParallelFigures Describe() const;

  // On any host thread. The caller may come back on another one.

  // A slice of the budget is spent.
  void EndSlice();
  // Returns on the first host thread.
  void Reattach() { Detach(Need::kFirstHostThread); }
  // The same, once no earlier stretch is left.
  void AwaitEarlierStretches();
  // The thread is about to go to `address`, which is not annotated.
  void Reach(const void* address);

  // On the first host thread.

  void BeginStretch(const void* destination);
  void EndStretch(const Worker& worker);
  // The running thread is in the runtime. Lets every stretch come to its end.
  void Drain();
  // Stands in for Kernel::Advance(), unless it is null because no stretch is
  // detached.
  Task* Advance();
  // Stops the helpers, so that each thread's stack can be looked at.
  void Halt();

 private:
  // What a detached stretch needs in order to go on.
  enum class Need : uint8_t {
    kAnyHostThread,
    kFirstHostThread,
    kEarlierOnesEnded
  };

  struct Detached {
    int slot = 0;
    RunningStretch saved;
    Need need = Need::kAnyHostThread;
    bool holds_kernel = false;
  };

  ParallelExecutor(Guest& guest, const AnnotatedCode& code, Worker& first,
                   int host_threads);

  static void Coordinate(void* executor);
  static void Help(void* executor);
  static void Slice(Worker& worker);

  bool ShouldDetach(const Worker& worker);
  void Detach(Need need);
  bool HasEarlierThan(uint64_t stretch) const;
  bool ChargeProgress(NativeThread& thread);
  Task* Attach(Detached& stretch);
  Detached* FindReturning();
  NativeThread* DetachedThread(const Task& task) const;

  Simulation& simulation_;
  const AnnotatedCode& code_;
  const int host_threads_;
  StretchBoard board_;
  std::optional<Governor> governor_;
  StatelessCode stateless_;
  std::array<Detached, StretchBoard::kSlots> slots_;
  // The number and the thread of the stretch in each slot, readable while a
  // helper has the slot.
  std::array<uint64_t, StretchBoard::kSlots> numbers_{};
  std::array<NativeThread*, StretchBoard::kSlots> threads_{};
  std::vector<Detached*> free_;
  std::vector<Detached*> detached_;  // The latest last.
  // A context for when no thread's stack is free. The kernel does not know it.
  Thread nobody_;
  NativeThread coordinator_;
  int helpers_ = 0;
  std::atomic<int64_t> sliced_subcycles_ = 0;
  int64_t detached_subcycles_ = 0;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_PARALLEL_PARALLEL_EXECUTOR_H_
