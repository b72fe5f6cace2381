#include "hal/interrupts/interrupt_lines.h"

namespace rtshim {
namespace {

std::vector<Gic::Route> Routes(const HardwareSettings& settings) {
  std::vector<Gic::Route> routes;
  for (const InterruptSettings& line : settings.interrupts) {
    Gic::Route& route = routes.emplace_back();
    route.priority = line.priority.value_or(kDefaultInterruptPriority);
    for (const CoreId core : line.cores) route.targets.Add(core);
    route.trigger = line.trigger;
    route.enabled = !line.masked;
  }
  return routes;
}

}  // namespace

InterruptLines::InterruptLines(Surroundings& around)
    : around_(around), gic_(Routes(around.settings), around.cores) {
  const HardwareSettings& settings = around.settings;
  for (CoreId core = 0; core < around.cores; ++core) {
    gic_.priority_mask(core) = settings.gic.priority_mask;
  }
  for (InterruptId id = 0; id < gic_.size(); ++id) {
    const InterruptSettings& line = settings.interrupts[id];
    Probe& probe = around.probes.At("interrupts", line.name);
    lines_.push_back({&probe, &probe.count("raised"), &probe.count("lost")});
    for (const char* name :
         {"lost_at_controller", "lost_at_task", "lost_at_signal",
          "lost_at_file", "lost_unheard"}) {
      lines_.back().losses.push_back(&probe.count(name));
    }
    if (!line.arrivals.any()) continue;
    sources_
        .emplace_back(line.arrivals, around.seed, "interrupt " + line.name,
                      around.timeline, [this, id] { Raise(id); })
        .Start();
  }
}

void InterruptLines::Raise(InterruptId id) {
  ++*lines_[id].raised;
  const Duration latency = around_.settings.gic.latency;
  if (latency.is_zero()) {
    Distribute(id, around_.now());
  } else {
    around_.timeline.After(latency, [this, id] {
      Distribute(id, around_.now() - around_.settings.gic.latency);
    });
  }
}

void InterruptLines::Distribute(InterruptId id, Time raised_at) {
  if (gic_.Raise(id)) {
    lines_[id].raised_at = raised_at;
    poll_();
  } else if (gic_.route(id).trigger == Trigger::kEdge) {
    CountLoss(id, Loss::kAtController);
  }
}

void InterruptLines::Lower(InterruptId id) {
  const Duration latency = around_.settings.gic.latency;
  if (latency.is_zero()) {
    gic_.Lower(id);
  } else {
    around_.timeline.After(latency, [this, id] { gic_.Lower(id); });
  }
}

void InterruptLines::SetEnabled(InterruptId id, bool enabled) {
  gic_.route(id).enabled = enabled;
  if (enabled) poll_();
}

void InterruptLines::CountLoss(InterruptId id, Loss loss, int64_t count) {
  *lines_[id].lost += count;
  *lines_[id].losses[static_cast<int>(loss)] += count;
}

}  // namespace rtshim
