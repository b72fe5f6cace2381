
#include "shim/simulation/memory/memory_system.h"

#include <algorithm>
#include <array>
#include <cstddef>

#include "annotate/abi/price.h"

namespace rtshim {
namespace {

// The records of so many cycles fit into the host's second-level cache.
constexpr int64_t kUsualCycles = int64_t{1} << 15;
constexpr int64_t kMostCycles = int64_t{1} << 23;

// Beyond this, the oldest is taken to be that of a handler which jumped out.
constexpr size_t kMostInterruptions = 8;

Site SiteOf(const abi::AccessSite& site) {
  using enum abi::SiteKind;
  Site made = {.bytes = site.bytes, .weight = site.count};
  if (site.kind == kFetch) made.kind = AccessKind::kFetch;
  if (site.kind == kStore || site.kind == kStoreRange)
    made.kind = AccessKind::kStore;
  if (site.kind == kLength) made.form = SiteForm::kLength;
  if (site.kind == kLoadRange || site.kind == kStoreRange)
    made.form = SiteForm::kRange;
  return made;
}

}  // namespace

int64_t MemorySystem::MostCycles(const Target& target) {
  if (target.memory.run_ahead.is_zero()) return kUsualCycles;
  return std::clamp<int64_t>(
      static_cast<int64_t>(target.cpu.clock.ToCycles(target.memory.run_ahead)),
      1, kMostCycles);
}

MemorySystem::MemorySystem(const Target& target, Dispatcher& dispatcher,
                           void* buffer)
    : dispatcher_(dispatcher),
      is_ordered_(target.memory.commit == CommitOrder::kOrdered),
      committer_(
          target, Frequency(target.cpu.clock.hertz() * abi::kParts),
          [this](uint64_t address) { return space_.Translate(address); }),
      buffer_(buffer) {
  // Site zero, for code that runs before its module has registered.
  committer_.AddSite(
      {.form = SiteForm::kLength, .function = &functions_.emplace_back()});
  if (target.memory.has_caches() && is_ordered_) dispatcher.set_memory(*this);
}

void MemorySystem::Register(const abi::Module& module, const void* library) {
  const abi::MemoryTables& tables = *module.memory;
  const std::vector<uint64_t> sections = image_.Link(tables, library, space_);
  committer_.ForgetWindows();
  const size_t first_function = functions_.size();
  for (const abi::Function& function :
       std::span(module.functions, module.function_count)) {
    functions_.emplace_back().symbol = function.name;
  }
  for (uint32_t i = 0; i < tables.site_count; ++i) {
    const abi::AccessSite& recorded = tables.sites[i];
    Site site = SiteOf(recorded);
    site.function = &functions_[first_function + recorded.function];
    if (recorded.section != abi::kNone) {
      site.is_fixed = true;
      site.window = {.size = 1,
                     .target = sections[recorded.section] + recorded.offset};
    }
    tables.words[i] = committer_.AddSite(site);
  }
}

void MemorySystem::SetTimes(const abi::MemoryTables& tables,
                            std::span<const int64_t> chains) {
  for (uint32_t i = 0; i < tables.site_count; ++i) {
    const int32_t pending = tables.sites[i].pending;
    tables.words[i] = abi::Price(
        static_cast<uint32_t>(tables.words[i]),
        pending == abi::kNone ? 0 : abi::SubcyclesOf(chains[pending]));
  }
}

void MemorySystem::Map(uint64_t begin, uint64_t size,
                       std::optional<uint64_t> target) {
  Unmap(begin, size);
  space_.Map(begin, size, target);
}

void MemorySystem::Unmap(uint64_t begin, uint64_t size) {
  if (space_.Unmap(begin, size)) committer_.ForgetWindows();
}

MemorySystem::TaskState& MemorySystem::StateOf(const Task& task) {
  while (task.id >= std::ssize(tasks_))
    tasks_.push_back(std::make_unique<TaskState>());
  return *tasks_[task.id];
}

Duration MemorySystem::EndStretch(Task& task, const Records& stretch) {
  TaskState& state = StateOf(task);
  AccessList& list = state.recording.list;
  list.first_subcycle = stretch.first_subcycle;
  list.carry = stretch.carry;
  list.length = stretch.length;
  list.factor = task.parameters.work_factor;
  list.range_done = 0;
  list.account = &state.account;
  buffer_.Lend(state.recording, stretch.end);
  if (is_ordered_ || list.empty()) return Duration();

  const Time paid_at = dispatcher_.PaidAt(task) + stretch.length;
  std::array lanes = {Committer::Lane{task.core, &list, paid_at}};
  committer_.Commit(lanes, Time::Never());
  task.statistics.memory_stall += lanes[0].paid_at - paid_at;
  return lanes[0].paid_at - paid_at;
}

uint64_t MemorySystem::Interrupt(const Task& task) {
  buffer_.Vacate();
  TaskState& state = StateOf(task);
  if (state.interrupted.size() == kMostInterruptions) {
    state.interrupted.erase(state.interrupted.begin());
  }
  state.interrupted.emplace_back(++interruptions_,
                                 std::exchange(state.recording, {}));
  return interruptions_;
}

void MemorySystem::Resume(const Task& task, uint64_t interruption) {
  buffer_.Vacate();
  TaskState& state = StateOf(task);
  while (!state.interrupted.empty() &&
         state.interrupted.back().first >= interruption) {
    buffer_.Recycle(state.recording);
    state.recording = std::move(state.interrupted.back().second);
    state.interrupted.pop_back();
  }
}

bool MemorySystem::ChargeStalls(Time limit) {
  const Scheduler& scheduler = dispatcher_.scheduler();
  lanes_.clear();
  for (int core = 0, left = scheduler.busy_cores(); left > 0; ++core) {
    const Processor& processor = scheduler.processor(core);
    if (processor.task == nullptr) continue;
    --left;
    AccessList& list = StateOf(*processor.task).recording.list;
    if (list.empty()) {
      limit = std::min(limit, processor.due);
    } else {
      limit = std::min(limit, scheduler.DueAtLatest(core));
      lanes_.push_back({core, &list, dispatcher_.PaidAt(*processor.task)});
    }
  }
  if (lanes_.empty()) return false;
  committer_.Commit(lanes_, limit);

  bool stalled = false;
  for (const Committer::Lane& lane : lanes_) {
    Task& task = *scheduler.processor(lane.core).task;
    if (lane.list->empty()) buffer_.Recycle(StateOf(task).recording);
    const Duration stall = lane.paid_at - dispatcher_.PaidAt(task);
    if (stall.is_zero()) continue;
    task.statistics.memory_stall += stall;
    dispatcher_.Charge(task, stall);
    stalled = true;
  }
  return stalled;
}

const std::deque<FunctionAccount>& MemorySystem::Functions() {
  committer_.CountAccesses();
  return functions_;
}

}  // namespace rtshim
