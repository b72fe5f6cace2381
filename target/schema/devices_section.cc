#include <absl/strings/str_format.h>

#include <algorithm>
#include <array>
#include <initializer_list>

#include "base/pages.h"
#include "target/schema/hardware_fields.h"
#include "target/schema/section.h"

namespace rtshim::schema {
namespace {

using enum DeviceType;

constexpr std::array kTypeNames = {
    "timer", "source", "sink",    "accelerator",   "scheduler", "memory",
    "gic",   "plugin", "systemc", "shared-memory", "mailbox"};
constexpr int64_t kMostBytes = int64_t{1} << 30;

Table BusTable(Target& target, BusSettings& bus) {
  return {
      {
          {"name", bus.name, Text(), "What devices and the report call it."},
          {"bandwidth", bus.bandwidth, Speed(),
           "How fast data moves. A megabyte here is a million bytes."},
          {"latency", bus.latency, TimeSpan(Duration(), Duration::Seconds(1)),
           "Arbitration and addressing, before each burst."},
          {"burst", bus.burst, ByteSize(1, kMostBytes),
           "The most that a master moves in one grant."},
          {"arbitration", bus.arbitration,
           Choice<Arbitration>({"fifo", "round-robin", "priority"}),
           "`fifo` serves whole transfers in order; the others choose again "
           "after each burst."},
          {"cpu_priority", bus.cpu_priority, Integer(0, 255),
           "The priority of the cores' register accesses; the higher wins."},
      },
      [&] { return CheckName(bus, target.hardware.buses); }};
}

// A key that only some types have.
struct SpecialKey {
  const char* key;
  bool is_set;
  std::vector<DeviceType> types;
  bool required = false;
};

Status CheckKeys(const DeviceSettings& device) {
  const ArrivalSettings& arrivals = device.arrivals;
  const std::vector<DeviceType> timed = {kTimer, kSource, kSink};
  const std::vector<DeviceType> streams = {kSource, kSink};
  const char* type = kTypeNames[static_cast<int>(*device.type)];
  for (const SpecialKey& key : std::initializer_list<SpecialKey>{
           {"period", arrivals.period.has_value(), timed},
           {"jitter", arrivals.jitter.has_value(), streams},
           {"mean_interval", arrivals.mean_interval.has_value(), streams},
           {"times", !arrivals.times.empty(), streams},
           {"start", arrivals.start.has_value(), streams},
           {"count", arrivals.count.has_value(), streams},
           {"clock", device.clock.has_value(), {kTimer}},
           {"block", device.block.has_value(), streams, true},
           {"buffer", device.buffer.has_value(), streams},
           {"data", !device.data.empty(), streams},
           {"service_time", device.service_time.has_value(), {kAccelerator}},
           {"speed", device.speed.has_value(), {kAccelerator}},
           {"units", device.units.has_value(), {kAccelerator}},
           {"step", !device.step.empty(), {kAccelerator, kScheduler}},
           {"resource", !device.resource.empty(), {kScheduler}, true},
           {"library", !device.library.empty(), {kPlugin}, true},
           {"parameters", !device.parameters.empty(), {kPlugin}},
           {"command", !device.command.empty(), {kSystemc}, true},
           {"processor", device.processor.has_value(), {kSystemc}},
           {"bus_priority",
            device.bus_priority.has_value(),
            {kSource, kSink, kAccelerator, kPlugin, kSystemc}},
           {"interrupt",
            !device.interrupt.empty(),
            {kTimer, kSource, kSink, kAccelerator, kScheduler, kPlugin,
             kSystemc, kMailbox}},
       }) {
    const bool applies = std::ranges::count(key.types, *device.type) != 0;
    if (key.is_set && !applies) {
      return Fault(key.key, " means nothing to a device of type ", type);
    }
    if (!key.is_set && applies && key.required) {
      return Fault("type ", type, " needs the key ", key.key);
    }
  }
  return OkStatus();
}

Status CheckValues(const DeviceSettings& device,
                   const HardwareSettings& hardware) {
  if (device.block && !device.arrivals.any()) {
    return Fault("block needs one of period, mean_interval and times");
  }
  if (device.buffer && device.buffer < device.block) {
    return Fault("buffer must hold at least one block");
  }
  if (device.type == kAccelerator &&
      (device.step.empty()
           ? !device.service_time && !device.speed
           : device.service_time || device.speed || device.units)) {
    return Fault(
        "type accelerator needs service_time or speed, or else step "
        "without those two and units");
  }
  if (device.bus_priority && device.bus.empty()) {
    return Fault("bus_priority needs a bus");
  }
  if (device.type == kGic && hardware.gic.model != GicModel::kFull) {
    return Fault("type gic needs gic.model = \"full\"");
  }
  if (device.type == kMemory &&
      (device.address.value_or(0) | device.size) % kPage != 0) {
    return Fault("size and address of a memory must be multiples of 4 KiB");
  }
  if (device.processor >= hardware.backplane.processors) {
    return Fault("processor must be below backplane.processors, which is ",
                 hardware.backplane.processors);
  }
  const int resource = IndexOf(hardware.resources, device.resource);
  if (resource >= 0 &&
      hardware.resources[resource].kind != ResourceKind::kCores) {
    return Fault("resource ", Quoted(device.resource),
                 " must have kind = \"cores\"");
  }
  for (const std::string& parameter : device.parameters) {
    if (parameter.find('=') == std::string::npos) {
      return Fault("parameters has ", Quoted(parameter), "; write KEY=VALUE");
    }
  }
  return OkStatus();
}

Status CheckAgainstOthers(const DeviceSettings& device,
                          const HardwareSettings& hardware) {
  const std::string path = device.path();
  if (!path.starts_with("/dev/") || path == "/dev/mem") {
    return Fault("file must be below /dev, and not /dev/mem");
  }
  for (const InterruptSettings& line : hardware.interrupts) {
    if (line.file == path && line.name != device.interrupt) {
      return Fault("file ", Quoted(path), " is that of the interrupt ",
                   Quoted(line.name), ", which is not this device's");
    }
  }
  for (const DeviceSettings& other : hardware.devices) {
    if (&other == &device) break;
    const std::string name = Quoted(other.name);
    if (other.path() == path) {
      return Fault("file ", Quoted(path), " is also that of ", name);
    }
    if (!device.interrupt.empty() && other.interrupt == device.interrupt) {
      return Fault("interrupt belongs to ", name, " already; add another");
    }
    if (!device.resource.empty() && other.resource == device.resource) {
      return Fault("resource belongs to ", name, " already");
    }
    if (device.address && other.address &&
        *device.address < *other.address + other.size &&
        *other.address < *device.address + device.size) {
      return Fault(absl::StrFormat(
          "address: the registers of %s at 0x%x to 0x%x overlap those of %s at "
          "0x%x to 0x%x; move one, or give it a smaller size",
          Quoted(device.name), *device.address,
          *device.address + device.size - 1, name, *other.address,
          *other.address + other.size - 1));
    }
  }
  return OkStatus();
}

Status CheckDevice(DeviceSettings& device, const HardwareSettings& hardware) {
  if (!device.type) return Fault("name needs a type, such as \"timer\"");
  return FirstOf({
      CheckName(device, hardware.devices),
      CheckKeys(device),
      CheckArrivals(device.arrivals),
      CheckReference("bus", device.bus, "buses", hardware.buses),
      CheckReference("interrupt", device.interrupt, "interrupts",
                     hardware.interrupts),
      CheckReference("step", device.step, "steps", hardware.steps),
      CheckReference("resource", device.resource, "resources",
                     hardware.resources),
      CheckValues(device, hardware),
      CheckAgainstOthers(device, hardware),
  });
}

Table DeviceTable(Target& target, DeviceSettings& device) {
  Table table{
      {
          {"name", device.name, Text(), "What the report calls it."},
          {"type", device.type,
           Choice<DeviceType>({kTypeNames.begin(), kTypeNames.end()}),
           "What it is."},
          {"file", device.file, Text(), "Its file; otherwise `/dev/NAME`."},
          {"address", device.address, Address(),
           "Where its registers are in `/dev/mem` and for DMA."},
          {"size", device.size, ByteSize(4, kMostBytes),
           "The extent of its registers."},
          {"access_time", device.access_time,
           TimeSpan(Duration(), Duration::Seconds(1)),
           "What a register access takes, beyond the bus."},
          {"bus", device.bus, Text(),
           "The bus that it sits on. Without one, transfers take no time."},
          {"bus_priority", device.bus_priority, Integer(0, 255),
           "The priority of its DMA; otherwise 0."},
          {"interrupt", device.interrupt, Text(),
           "The interrupt that it raises."},
          {"clock", device.clock, Rate(Frequency(1), Frequency(4'000'000'000)),
           "`timer`: the rate of its ticks; otherwise 1 MHz."},
          {"block", device.block, ByteSize(1, kMostBytes / 16),
           "`source`, `sink`: the bytes that each arrival brings or takes."},
          {"buffer", device.buffer, ByteSize(1, kMostBytes),
           "`source`, `sink`: the size of the FIFO; otherwise 16 blocks."},
          {"data", device.data, AbsolutePath(),
           "`source`, `sink`: the file that the stream comes from or goes to."},
          {"service_time", device.service_time, TimeSpan(),
           "`accelerator`: the time of each job."},
          {"speed", device.speed, Speed(),
           "`accelerator`: adds a time in proportion to the job's length."},
          {"units", device.units, Integer(1, 65'536),
           "`accelerator`: how many jobs it serves at once; otherwise 1."},
          {"step", device.step, Text(),
           "`accelerator`, `scheduler`: where the program's jobs enter the "
           "resource network."},
          {"resource", device.resource, Text(),
           "`scheduler`: the resource whose jobs the program serves."},
          {"library", device.library, AbsolutePath(),
           "`plugin`: its shared library."},
          {"parameters", device.parameters, Words(),
           "`plugin`: its own settings, each as `\"KEY=VALUE\"`."},
          {"command", device.command, AbsolutePath(),
           "`systemc`: the model's executable."},
          {"processor", device.processor, Integer(0, kMaxBackplaneMembers - 1),
           "`systemc`: the processor that gets its interrupt and its DMA; "
           "otherwise 0."},
      },
      [&] { return CheckDevice(device, target.hardware); }};
  AddArrivalFields(device.arrivals, 9, table.fields);
  return table;
}

Status CheckBackplane(const HardwareSettings& hardware) {
  const BackplaneSettings& backplane = hardware.backplane;
  if (backplane.processor >= backplane.processors) {
    return Fault("processor must be below processors, which is ",
                 backplane.processors);
  }
  if (backplane.processors > 1 && backplane.path.empty()) {
    return Fault("processors above 1 need a path at which to meet");
  }
  if (backplane.processors + std::ranges::count(hardware.devices, kSystemc,
                                                &DeviceSettings::type) >
      kMaxBackplaneMembers) {
    return Fault("processors and SystemC devices are more than the limit of ",
                 kMaxBackplaneMembers);
  }
  return OkStatus();
}

Table BackplaneTable(Target& target) {
  BackplaneSettings& backplane = target.hardware.backplane;
  const Duration second = Duration::Seconds(1);
  return {
      {
          {"processors", backplane.processors, Integer(1, kMaxBackplaneMembers),
           "How many simulated processors join, each a run of its own."},
          {"processor", backplane.processor,
           Integer(0, kMaxBackplaneMembers - 1), "Which of them this run is."},
          {"path", backplane.path, AbsolutePath(),
           "The file at which they meet. It is removed once all have joined."},
          {"latency", backplane.latency, TimeSpan(Duration::Nanos(1), second),
           "What a message takes from one member to another."},
          {"interrupt_check", backplane.interrupt_check,
           TimeSpan(Duration(), second),
           "With 0, interrupts from other members are exact. Otherwise they "
           "are taken at the next multiple of this period."},
          {"update_period", backplane.update_period,
           TimeSpan(Duration::Nanos(100), second),
           "The virtual time between null messages; otherwise the cost model "
           "chooses it."},
          {"patience", backplane.patience, TimeSpan(Duration::Millis(1)),
           "The host time within which every member must join."},
      },
      [&] { return CheckBackplane(target.hardware); }};
}

}  // namespace

Section BusesSection(Target& target) {
  return ListSection("buses",
                     "Each entry is a bus for register accesses and DMA.",
                     target, target.hardware.buses, BusTable);
}

Section DevicesSection(Target& target) {
  return ListSection("devices",
                     "Each entry is a device. The keys of arrivals pace a "
                     "`source` or `sink`; `period` also starts a `timer`.",
                     target, target.hardware.devices, DeviceTable);
}

Section BackplaneSection(Target& target) {
  return SingleSection(
      "backplane",
      "What keeps this run in step with SystemC models and other processors.",
      target, BackplaneTable);
}

}  // namespace rtshim::schema
