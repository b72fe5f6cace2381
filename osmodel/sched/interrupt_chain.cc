
#include "osmodel/sched/interrupt_chain.h"

#include <absl/strings/str_cat.h>

#include <algorithm>

namespace rtshim {
namespace {

constexpr Duration kStorm = Duration::Seconds(1);

}  // namespace

InterruptChain::CoreState::CoreState(InterruptChain& chain, CoreId core)
    : take(chain.around_.timeline, [&chain, core] { chain.Take(core); }),
      finish(chain.around_.timeline,
             [&chain, core] { chain.FinishHandler(core); }) {}

InterruptChain::InterruptTask::InterruptTask(InterruptChain& chain,
                                             InterruptId owner)
    : chain(chain),
      entry(chain.around_.settings.interrupts[owner].task_entry.value_or(
          Duration())) {
  const InterruptSettings& settings = chain.around_.settings.interrupts[owner];
  task.name = absl::StrCat("irq/", owner, "-", settings.name);
  task.parameters.policy = Policy::kFifo;
  task.parameters.priority =
      settings.task_priority.value_or(kDefaultInterruptTaskPriority);
  for (const CoreId core :
       settings.task_cores.empty() ? settings.cores : settings.task_cores) {
    task.affinity.Add(core);
  }
  chain.dispatcher_.StartInKernel(task, *this);
}

InterruptChain::Line::Line(InterruptChain& chain, InterruptId id)
    : id(id),
      settings(chain.around_.settings.interrupts[id]),
      handled(chain.interrupts_.probe(id).count("handled")),
      entry_latency(chain.interrupts_.probe(id).series("entry_latency")),
      handler_latency(chain.interrupts_.probe(id).series("handler_latency")) {
  if (!settings.task) return;
  task_latency = &chain.interrupts_.probe(id).series("task_latency");
  const int owner =
      IndexOf(chain.around_.settings.interrupts, settings.task_of);
  server = owner >= 0 ? chain.lines_[owner].server
                      : &chain.servers_.emplace_back(chain, id);
}

InterruptChain::InterruptChain(Dispatcher& dispatcher, Surroundings& around,
                               InterruptLines& lines,
                               InterruptListener& listener)
    : dispatcher_(dispatcher),
      around_(around),
      gic_settings_(around.settings.gic),
      interrupts_(lines),
      gic_(lines.gic()),
      listener_(listener) {
  for (CoreId core = 0; core < around.cores; ++core) {
    cores_.emplace_back(*this, core);
  }
  for (InterruptId id = 0; id < gic_.size(); ++id)
    lines_.emplace_back(*this, id);
  if (!gic_settings_.cross_core.is_zero()) dispatcher.AddObserver(*this);
  lines.OnChange([this] { Poll(); });
  Poll();
}

const Task* InterruptChain::TaskOf(InterruptId id) const {
  const Line& line = lines_[id];
  return line.server != nullptr && line.settings.task_of.empty()
             ? &line.server->task
             : nullptr;
}

Time InterruptChain::FreeAt(CoreId core) const {
  return std::max(dispatcher_.scheduler().processor(core).core.free_at(),
                  dispatcher_.now());
}

bool InterruptChain::CanTake(CoreId core) const {
  return (gic_settings_.nesting || cores_[core].handlers.empty()) &&
         gic_.Signalled(core).has_value();
}

// The choice is left to an event, by when every request of this instant is in.
// Cores race for it, and idle ones get a head start.
void InterruptChain::Poll() {
  for (const bool idle : {true, false}) {
    for (const InterruptId id : gic_.pending()) {
      gic_.route(id).targets.ForEach([&](CoreId core) {
        CoreState& state = cores_[core];
        if ((dispatcher_.scheduler().processor(core).task == nullptr) == idle &&
            !state.take.scheduled() && CanTake(core)) {
          state.take.Set(state.handlers.empty() ? FreeAt(core)
                                                : dispatcher_.now());
        }
      });
    }
  }
}

void InterruptChain::Take(CoreId core) {
  if (!CanTake(core)) return;
  CoreState& state = cores_[core];
  const Time now = dispatcher_.now();
  const InterruptId id = *gic_.Acknowledge(core);
  Line& line = lines_[id];
  if (line.settings.auto_mask || line.settings.trigger == Trigger::kLevel) {
    interrupts_.SetEnabled(id, false);
  }
  if (!state.handlers.empty()) {
    state.handlers.back().left = state.finish.time() - now;
  }
  const Time raised_at = interrupts_.RaisedAt(id);
  state.handlers.push_back({id, raised_at, Duration()});
  line.entry_latency.Add(now + gic_settings_.acknowledge - raised_at);
  const Duration cost = gic_settings_.acknowledge + line.settings.handler +
                        gic_settings_.end_of_interrupt;
  dispatcher_.scheduler().Interrupt(core, cost, line.settings.name);
  state.finish.Set(now + cost);

  if (state.handlers.size() == 1 && now > state.finished_at) {
    state.in_a_row = Duration();
  }
  if ((state.in_a_row += cost) > kStorm) {
    state.in_a_row = Duration();
    around_.warn(
        absl::StrCat("core ", core,
                     " has run nothing but interrupt handlers for a second; "
                     "the interrupts come faster than their handlers finish"));
  }
}

void InterruptChain::FinishHandler(CoreId core) {
  CoreState& state = cores_[core];
  const Handler handler = state.handlers.back();
  state.handlers.pop_back();
  gic_.EndOfInterrupt(core);
  Line& line = lines_[handler.id];
  ++line.handled;
  line.handler_latency.AddSince(handler.raised_at);

  const Time free_before = FreeAt(core);
  if (line.server != nullptr) {
    StartTask(line, handler.raised_at, core);
  } else {
    WakeFrom(core,
             [&] { listener_.Deliver(line.id, handler.raised_at, core); });
  }
  // Waking is still part of this handler.
  state.finished_at = dispatcher_.now() + (FreeAt(core) - free_before);
  if (!state.handlers.empty()) {
    state.finish.Set(state.finished_at + state.handlers.back().left);
  }
  if (gic_.pending().empty()) return;
  if (CanTake(core)) state.take.Set(state.finished_at);
  Poll();
}

void InterruptChain::StartTask(Line& line, Time raised_at, CoreId from) {
  if (line.queued) {
    interrupts_.CountLoss(line.id, Loss::kAtTask);
    return;
  }
  InterruptTask& server = *line.server;
  line.queued = !server.requests.empty();
  server.requests.emplace_back(&line, raised_at);
  if (line.queued) return;
  server.task.owed = server.entry + *line.settings.task;
  WakeFrom(from,
           [&] { dispatcher_.Wake(server.task, WakeReason::kWoken, from); });
}

void InterruptChain::FinishTask(InterruptTask& server) {
  const auto [line, raised_at] = server.requests.front();
  server.requests.pop_front();
  const CoreId core = server.task.core;
  line->task_latency->AddSince(raised_at);
  WakeFrom(core, [&] { listener_.Deliver(line->id, raised_at, core); });
  if (server.requests.empty()) {
    dispatcher_.Block(server.task, {.kind = WaitKind::kInputOutput});
    return;
  }
  Line& next = *server.requests.front().first;
  next.queued = false;
  dispatcher_.Charge(server.task, *next.settings.task);
}

void InterruptChain::WakeFrom(CoreId from, absl::FunctionRef<void()> wake) {
  if (gic_settings_.cross_core.is_zero()) {
    wake();
    return;
  }
  Scheduler& scheduler = dispatcher_.scheduler();
  const auto is_signalled = [&](CoreId core) {
    const Task* task = scheduler.processor(core).task;
    return task != nullptr && task->interrupted;
  };
  CoreSet signalled;
  for (CoreId core = 0; core < scheduler.cores(); ++core) {
    if (is_signalled(core)) signalled.Add(core);
  }
  if (std::exchange(woken_at_, dispatcher_.now()) != dispatcher_.now())
    woken_.clear();
  waking_from_ = from;
  wake();
  waking_from_ = kNoCore;
  for (CoreId core = 0; core < scheduler.cores(); ++core) {
    if (core != from && is_signalled(core) && !signalled.Has(core)) {
      scheduler.Stall(core, gic_settings_.cross_core);
    }
  }
}

// Where a woken task runs is known only when the scheduler has chosen.
void InterruptChain::StateChanged(const Task& task, TaskState before) {
  if (waking_from_ != kNoCore && before == TaskState::kBlocked) {
    woken_.emplace_back(&task, waking_from_);
  } else if (task.state == TaskState::kRunning &&
             woken_at_ == dispatcher_.now()) {
    const auto found = std::ranges::find(
        woken_, &task, &std::pair<const Task*, CoreId>::first);
    if (found == woken_.end()) return;
    if (found->second != task.core) {
      dispatcher_.scheduler().Stall(task.core, gic_settings_.cross_core);
    }
    woken_.erase(found);
  }
}

}  // namespace rtshim
