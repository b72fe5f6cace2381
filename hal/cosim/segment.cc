#include "hal/cosim/segment.h"

#include <algorithm>
#include <cstdio>
#include <new>
#include <span>

#include "base/host/call.h"
#include "base/host/memory.h"
#include "base/host/process.h"
#include "base/host/shared_file.h"

namespace rtshim {
namespace {

using enum Seat::State;
using host::SharedFile;

template <size_t Size>
void SetText(std::array<char, Size>& text, const std::string& value) {
  text[value.copy(text.data(), Size - 1)] = '\0';
}

Seating Refuse(const std::string& error) { return {.error = error}; }

Segment* Map(const SharedFile& file, int64_t size) {
  return static_cast<Segment*>(file.Map(size));
}

Segment* LayOut(const SharedFile& file, const SegmentPlan& plan) {
  const int64_t size = int64_t{sizeof(Segment)} + plan.shared_bytes;
  Segment* segment = file.Resize(size) ? Map(file, size) : nullptr;
  if (segment == nullptr) return nullptr;
  new (segment) Segment();
  segment->fingerprint = plan.fingerprint;
  segment->members = segment->processors = plan.settings.processors;
  segment->latency = plan.settings.latency;
  segment->interrupt_check = plan.settings.interrupt_check;
  for (int i = 0; i < segment->processors; ++i) {
    SetText(segment->seats[i].label, "processor " + std::to_string(i));
  }
  for (const SegmentPlan::Model& model : plan.models) {
    Seat& seat = segment->seats[segment->members++];
    SetText(seat.label, "the SystemC model of '" + model.name + "'");
    seat.channel = model.channel;
    seat.processor = model.processor;
    seat.pace.is_model = true;
  }
  return segment;
}

Seating TakeSeat(Segment* segment, const SharedFile& file,
                 const SegmentPlan& plan) {
  if (segment == nullptr) return Refuse("no room for the backplane's memory");
  const BackplaneSettings& settings = plan.settings;
  Seat& seat = segment->seats[settings.processor];
  if (segment->fingerprint != plan.fingerprint) {
    const std::string difference =
        "has other [backplane] settings, or other shared-memory, mailbox or "
        "systemc devices, than the processors at " +
        settings.path;
    if (seat.state == kEmpty) segment->Fail(seat, difference);
    return Refuse("this processor " + difference);
  }
  if (seat.state != kEmpty) {
    return Refuse("another run is processor " +
                  std::to_string(settings.processor) + " at " + settings.path +
                  "; give each its own backplane.processor");
  }
  seat.pid = host::ProcessId();
  seat.state = kJoined;
  const std::span processors(segment->seats.data(), segment->processors);
  if (processors.size() > 1 &&
      std::ranges::count(processors, kEmpty, [](const Seat& other) {
        return other.state.load();
      }) == 0) {
    SharedFile::Remove(settings.path);
  }
  for (size_t i = 0; settings.processor == 0 && i < plan.models.size(); ++i) {
    StartModel(*segment, segment->processors + static_cast<int>(i),
               file.descriptor(), plan.models[i].command);
  }
  return {segment, settings.processor, ""};
}

// Nothing, and no error, if the file was a dead run's and has been removed.
Seating Meet(const SharedFile& file, const SegmentPlan& plan) {
  const std::string& path = plan.settings.path;
  const int64_t size = file.Size();
  if (size == 0) return TakeSeat(LayOut(file, plan), file, plan);
  Segment* segment =
      size < int64_t{sizeof(Segment)} ? nullptr : Map(file, size);
  if (segment == nullptr || segment->magic != Segment::kMagic) {
    return Refuse(path + " exists and is not a backplane; choose another path");
  }
  segment->NoticeDeaths();
  for (int i = 0; i < segment->processors; ++i) {
    if (segment->seats[i].state == kJoined)
      return TakeSeat(segment, file, plan);
  }
  host::Unmap(segment, size);
  if (SharedFile::Remove(path)) return {};
  return Refuse("cannot remove the old backplane " + path);
}

}  // namespace

void Segment::Wake(Seat& seat) {
  ++seat.wakes;
  if (seat.asleep) host::WakeOne(seat.wakes);
}

void Segment::Fail(Seat& seat, const std::string& failure) {
  if (seat.is_gone()) return;
  SetText(seat.failure, failure);
  seat.state = kFailed;
  for (int i = 0; i < members; ++i) Wake(seats[i]);
}

void Segment::NoticeDeaths() {
  for (int i = 0; i < processors; ++i) {
    if (seats[i].state == kJoined && host::HasEnded(seats[i].pid)) {
      Fail(seats[i], "has died");
    }
  }
}

bool Segment::ProcessorsAreGone() const {
  return std::none_of(seats.begin(), seats.begin() + processors,
                      [](const Seat& seat) { return seat.state == kJoined; });
}

Seating SeatProcessor(const SegmentPlan& plan) {
  Seating seating;
  while (seating.segment == nullptr && seating.error.empty()) {
    const SharedFile file = plan.settings.processors == 1
                                ? SharedFile::Anonymous("rtshim-backplane")
                                : SharedFile::Locked(plan.settings.path);
    if (file.error() != 0) {
      return Refuse("cannot open the backplane " + plan.settings.path + ": " +
                    host::ErrorText(file.error()));
    }
    seating = Meet(file, plan);
  }
  return seating;
}

Seating SeatModel(const char* variable) {
  int descriptor = -1;
  int seat = -1;
  if (variable == nullptr ||
      std::sscanf(variable, "%d:%d", &descriptor, &seat) != 2) {
    return Refuse(
        "this model is started by rtshim; name it as the command of a device "
        "of type systemc");
  }
  const SharedFile file(descriptor);
  Segment* segment = file.Size() < int64_t{sizeof(Segment)}
                         ? nullptr
                         : Map(file, sizeof(Segment));
  if (segment == nullptr || segment->magic != Segment::kMagic ||
      seat < segment->processors || seat >= segment->members) {
    return Refuse("this model was built for another version of rtshim");
  }
  Seat::State empty = kEmpty;
  if (!segment->seats[seat].state.compare_exchange_strong(empty, kJoined)) {
    return Refuse("a process can have only one bridge");
  }
  return {segment, seat, ""};
}

}  // namespace rtshim
