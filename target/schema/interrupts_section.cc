#include <algorithm>

#include "target/schema/hardware_fields.h"
#include "target/schema/section.h"

namespace rtshim::schema {
namespace {

Type<Duration> Cost() { return TimeSpan(Duration(), Duration::Seconds(1)); }

Status CheckGic(const GicSettings& gic) {
  if (gic.model == GicModel::kFull) return OkStatus();
  for (const auto& [key, is_set] : {
           std::pair("latency", !gic.latency.is_zero()),
           std::pair("acknowledge", !gic.acknowledge.is_zero()),
           std::pair("end_of_interrupt", !gic.end_of_interrupt.is_zero()),
           std::pair("nesting", gic.nesting),
           std::pair("priority_mask", gic.priority_mask != 0),
       }) {
    if (is_set) return Fault(key, " needs model = \"full\"");
  }
  return OkStatus();
}

Table GicTable(Target& target) {
  GicSettings& gic = target.hardware.gic;
  return {
      {
          {"model", gic.model, Choice<GicModel>({"full", "lightweight"}),
           "The lightweight one has no distributor: each interrupt goes to one "
           "core, and the earlier entry is the more urgent."},
          {"latency", gic.latency, Cost(),
           "From a source to the distributor's pending state."},
          {"acknowledge", gic.acknowledge, Cost(),
           "A core takes an interrupt, before the handler."},
          {"end_of_interrupt", gic.end_of_interrupt, Cost(),
           "A core completes an interrupt, after the handler."},
          {"cross_core", gic.cross_core, Cost(),
           "The inter-processor interrupt on a core whose thread is woken or "
           "signalled from another core's handler or interrupt task."},
          {"nesting", gic.nesting, Boolean(),
           "Whether a more urgent interrupt preempts a handler."},
          {"priority_mask", gic.priority_mask, Integer(0, 255),
           "Cores take only interrupts of a higher priority than this."},
      },
      [&] { return CheckGic(gic); }};
}

Status CheckRoute(const InterruptSettings& line, const Target& target) {
  if (line.cores.empty()) return Fault("core must name at least one core");
  if (target.hardware.gic.model == GicModel::kLightweight) {
    if (line.cores.size() > 1) {
      return Fault("core names several; that needs gic.model = \"full\"");
    }
    if (line.priority) return Fault("priority needs gic.model = \"full\"");
  }
  return FirstOf({CheckCores("core", line.cores, target.cpu.cores),
                  CheckCores("task_core", line.task_cores, target.cpu.cores)});
}

Status CheckTask(const InterruptSettings& line,
                 const std::vector<InterruptSettings>& lines) {
  const char* own_key = line.task_entry            ? "task_entry"
                        : line.task_priority       ? "task_priority"
                        : !line.task_cores.empty() ? "task_core"
                                                   : nullptr;
  if (!line.task && (own_key != nullptr || !line.task_of.empty())) {
    return Fault(own_key != nullptr ? own_key : "task_of",
                 " needs an interrupt task; give its time as task");
  }
  if (line.task_of.empty()) return OkStatus();
  if (own_key != nullptr) {
    return Fault(own_key, " belongs to the entry that task_of names");
  }
  const int owner = IndexOf(lines, line.task_of);
  if (owner < 0 || &lines[owner] >= &line || !lines[owner].task ||
      !lines[owner].task_of.empty()) {
    return Fault(
        "task_of must name an earlier interrupt with a task of its own");
  }
  return OkStatus();
}

Status CheckEnds(const InterruptSettings& line,
                 const HardwareSettings& hardware) {
  if (line.trigger == Trigger::kLevel &&
      (line.arrivals.any() ||
       std::ranges::count(hardware.devices, line.name,
                          &DeviceSettings::interrupt) == 0)) {
    return Fault(
        "trigger = \"level\" is for an interrupt that only a device "
        "raises, since only a device can lower it again");
  }
  if (!line.signal && (!line.thread.empty() || line.signal_queue)) {
    return Fault(line.signal_queue ? "signal_queue" : "thread",
                 " needs a signal");
  }
  if (line.file.empty()) return OkStatus();
  if (!line.file.starts_with("/dev/") || line.file == "/dev/mem") {
    return Fault("file must be below /dev, and not /dev/mem");
  }
  const auto first = std::ranges::find(hardware.interrupts, line.file,
                                       &InterruptSettings::file);
  if (&*first == &line) return OkStatus();
  return Fault("file ", Quoted(line.file), " is also that of ",
               Quoted(first->name));
}

Table InterruptTable(Target& target, InterruptSettings& line) {
  Table table{
      {
          {"name", line.name, Text(), "What devices and the report call it."},
          {"trigger", line.trigger, Choice<Trigger>({"edge", "level"}),
           "A level stays pending until its device lowers it, and implies "
           "`auto_mask`."},
          {"priority", line.priority, Integer(1, 255),
           "255 is the most urgent; otherwise 128."},
          {"core", line.cores, CoreList(),
           "The cores that may take it. One of them does."},
          {"masked", line.masked, Boolean(),
           "It waits until the program writes 1 to its file."},
          {"auto_mask", line.auto_mask, Boolean(),
           "The handler masks it each time, like Linux's `uio_pdrv_genirq`."},
          {"handler", line.handler, Cost(),
           "The top half, during which the core runs no thread."},
          {"task", line.task, Cost(),
           "The interrupt task, a kernel thread that runs after the handler."},
          {"task_of", line.task_of, Text(),
           "An earlier interrupt whose thread does that work too, like Linux's "
           "softirq threads."},
          {"task_entry", line.task_entry, Cost(),
           "What that thread spends each time that it is woken, however many "
           "interrupts it then serves."},
          {"task_priority", line.task_priority, Integer(1, 99),
           "That thread's `SCHED_FIFO` priority; otherwise 50."},
          {"task_core", line.task_cores, CoreList(),
           "That thread's cores; otherwise those of `core`."},
          {"signal", line.signal, SignalNumber(),
           "The signal that the program gets, such as `\"SIGRTMIN+1\"`."},
          {"thread", line.thread, Text(),
           "A shell pattern for the name of the thread that gets the signal; "
           "otherwise the process gets it."},
          {"signal_queue", line.signal_queue, Integer(1, 1'000'000),
           "How many of its real-time signals may be pending; otherwise 1024."},
          {"file", line.file, Text(),
           "Its UIO file; otherwise `/dev/uioN` for entry N, from 0."},
      },
      [&] {
        return FirstOf({CheckName(line, target.hardware.interrupts),
                        CheckRoute(line, target),
                        CheckTask(line, target.hardware.interrupts),
                        CheckArrivals(line.arrivals),
                        CheckEnds(line, target.hardware)});
      }};
  AddArrivalFields(line.arrivals, 1, table.fields);
  return table;
}

}  // namespace

Section GicSection(Target& target) {
  return SingleSection("gic", "The interrupt controller.", target, GicTable);
}

Section InterruptsSection(Target& target) {
  return ListSection("interrupts",
                     "Each entry is an interrupt: its source, its route, its "
                     "costs and how the program hears of it.",
                     target, target.hardware.interrupts, InterruptTable);
}

}  // namespace rtshim::schema
