#include "hal/devices/wiring.h"

#include "base/status.h"

namespace rtshim {

Wiring::Wiring(const Target& target, EventQueue& events, BoardHost& host)
    : host_(host),
      around_(
          target, events, [&host](const std::string& text) { host.Warn(text); },
          [&host](const std::string& text) { host.Fail(text); }),
      interrupts_(around_),
      network_(around_, interrupts_) {
  if (const Status trace = around_.probes.CheckTrace(); !trace.ok()) {
    host.Fail("probes.trace: " + trace.message());
  }
  for (const BusSettings& bus : around_.settings.buses) {
    buses_.emplace_back(bus, around_);
  }
  if (Port::IsNeeded(around_.settings)) port_.emplace(around_, host);
}

Bus* Wiring::FindBus(const std::string& name) {
  const int index = IndexOf(around_.settings.buses, name);
  return index < 0 ? nullptr : &buses_[index];
}

}  // namespace rtshim
