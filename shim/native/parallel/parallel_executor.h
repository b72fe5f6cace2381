// Parallel simulation: stretches of annotated code on several host threads.
//
// The simulation itself stays on the first host thread, and every stretch
// begins there, with the budget that it would have anyway. One that outlasts a
// short slice of that becomes a flight, which a helper thread may take over.
// After each further slice a flight publishes its progress. The kernel is
// charged that much, so it goes on to whatever comes earlier, on any core, and
// starts further stretches. It never passes an instant that a flight has not
// reached. Rather than wait, the first host thread runs a flight itself.
//
// A flight lands on the first host thread before it enters the runtime or a
// library. Libraries have state, such as malloc's, so before it enters one it
// also waits for its elders: the stretches that began before it. Those calls
// thus happen in the order that one host thread gives them, and a race-free
// program cannot tell the difference. Annotated code asks for this through the
// hook for stale TLS.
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

#include "shim/native/host/context.h"
#include "shim/native/parallel/stretch_board.h"
#include "shim/native/parallel/governor.h"
#include "shim/native/parallel/harmless_code.h"
#include "shim/native/native_thread.h"
#include "shim/native/worker.h"

namespace rtshim {

class Flights {
 public:
  // Null if the run has one host thread.
  static Flights* ForTarget();

  int host_threads() const { return host_threads_; }

  // Of the cycles of the program's code.
  struct Shares {
    double parallel;       // Run in flights.
    double critical_path;  // What no number of host threads could overlap.
  };
  Shares MeasureShares() const;

  // On any host thread. The caller may come back on another one.

  // A slice of the budget is spent.
  void EndSlice();
  // Returns on the first host thread.
  void Land();
  // The same, once no elder is left.
  void AwaitElders();
  // The thread is about to go to `address`, which is not annotated.
  void Reach(const void* address);

  // On the first host thread.

  void BeginStretch(const void* destination);
  void EndStretch(const Worker& worker);
  // The running thread is in the runtime. Lets every stretch come to its end.
  void Drain();
  // Stands in for Kernel::Advance(), unless it is null for want of flights.
  Thread* Next();
  // Stops the helpers, so that each thread's stack can be looked at.
  void Halt();

 private:
  enum class Wish : uint8_t { kFly, kLand, kSeniority };

  struct Flight {
    int slot = 0;
    Stretch saved;
    Wish wish = Wish::kFly;
    bool holds_kernel = false;
  };

  Flights(int host_threads, bool automatic);

  static void Coordinate(void* flights);
  static void Help(void* flights);

  bool ShouldFly(const Worker& worker);
  void Slice(Worker& worker);
  void Leave(Wish wish);
  bool HasElder(uint64_t stretch) const;
  bool Harvest(Thread& thread);
  Thread* Resume(Flight& flight);
  Flight* FindLanding();

  const int host_threads_;
  FlightBoard board_;
  std::optional<Governor> governor_;
  HarmlessCode harmless_;
  std::array<Flight, FlightBoard::kSlots> slots_;
  // The stretch in each, readable while a helper has the slot.
  std::array<uint64_t, FlightBoard::kSlots> stretches_{};
  std::vector<Flight*> free_;
  std::vector<Flight*> airborne_;  // The latest departure last.
  Thread coordinator_;  // A context for when no thread's stack is free.
  int helpers_ = 0;
  std::atomic<int64_t> sliced_subcycles_ = 0;
  int64_t flown_subcycles_ = 0;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_NATIVE_PARALLEL_PARALLEL_EXECUTOR_H_
