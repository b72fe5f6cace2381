// Takes what annotated code records to the target's caches, and charges the
// stalls to its threads.
//
// A stretch of code leaves a list of accesses beside its delay. While the
// kernel lets a thread pay that delay, the accesses go through the caches at
// their instants (hal/cache/committer.h), and each stall adds to what the
// thread owes. So misses move preemptions, and a preemption decides what
// misses.

#ifndef RTSHIM_SHIM_SIMULATION_MEMORY_MEMORY_SYSTEM_H_
#define RTSHIM_SHIM_SIMULATION_MEMORY_MEMORY_SYSTEM_H_

#include <cstdint>
#include <deque>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "annotate/abi/abi.h"
#include "hal/cache/committer.h"
#include "osmodel/sched/dispatcher.h"
#include "shim/simulation/memory/recording.h"
#include "shim/simulation/memory/target_image.h"

namespace rtshim {

struct FunctionAccount : MemoryAccount {
  std::string symbol;
};

class MemorySystem final : public MemoryModel {
 public:
  // The records of one stretch, and its time.
  struct Records {
    const abi::Record* end = nullptr;
    uint32_t first_subcycle = 0;
    uint32_t carry = 0;
    Duration length;
  };

  // `buffer` is for a RecordBuffer.
  MemorySystem(const Target& target, Dispatcher& dispatcher, void* buffer);

  // `library` is as for TargetImage::Link().
  void Register(const abi::Module& module, const void* library);
  // `chains` has the price of the chain that ends in each of a module's
  // segments.
  static void SetTimes(const abi::MemoryTables& tables,
                       std::span<const int64_t> chains);

  // The program's mappings have changed.
  void Map(uint64_t begin, uint64_t size, std::optional<uint64_t> target = {});
  void Unmap(uint64_t begin, uint64_t size);

  // The most cycles that a stretch should have.
  static int64_t MostCycles(const Target& target);
  abi::Record* BeginStretch() { return buffer_.Clear(); }
  // Returns the stalls that are known already, for the caller to charge.
  Duration EndStretch(Task& task, const Records& stretch);

  // Sets the task's accesses aside while a signal handler runs. The handler
  // need not return.
  uint64_t Interrupt(const Task& task);
  void Resume(const Task& task, uint64_t interruption);

  bool ChargeStalls(Time limit) override;

  const Hierarchy& hierarchy() const { return committer_.hierarchy(); }
  const TargetImage& image() const { return image_; }
  const MemoryAccount& AccountOf(const Task& task) {
    return StateOf(task).account;
  }
  const std::deque<FunctionAccount>& Functions();

 private:
  struct TaskState {
    MemoryAccount account;
    Recording recording;
    std::vector<std::pair<uint64_t, Recording>> interrupted;
  };

  TaskState& StateOf(const Task& task);

  Dispatcher& dispatcher_;
  const bool is_ordered_;
  AddressSpace space_;
  TargetImage image_;
  Committer committer_;
  RecordBuffer buffer_;
  std::deque<FunctionAccount> functions_;
  std::vector<std::unique_ptr<TaskState>> tasks_;  // By id.
  std::vector<Committer::Lane> lanes_;
  uint64_t interruptions_ = 0;
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_SIMULATION_MEMORY_MEMORY_SYSTEM_H_
