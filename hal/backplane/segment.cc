#include "hal/backplane/segment.h"

#include <fcntl.h>
#include <linux/futex.h>
#include <poll.h>
#include <sys/file.h>
#include <sys/mman.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <new>
#include <span>

#include "hal/parts/system_call.h"

namespace rtshim {
namespace {

using enum Seat::State;

bool HasEnded(int pid) {
  const int64_t file = RawSystemCall(SYS_pidfd_open, pid, 0);
  if (file < 0) return RawSystemCall(SYS_kill, pid, 0) == -ESRCH;
  pollfd ended{.fd = static_cast<int>(file), .events = POLLIN, .revents = 0};
  RawSystemCall(SYS_poll, &ended, 1, 0);
  RawSystemCall(SYS_close, file);
  return ended.revents != 0;
}

template <size_t Size>
void SetText(std::array<char, Size>& text, const std::string& value) {
  text[value.copy(text.data(), Size - 1)] = '\0';
}

Seating Refuse(const std::string& error) { return {.error = error}; }

Segment* Map(int64_t file, int64_t size) {
  const int64_t address = RawSystemCall(
      SYS_mmap, 0, size, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  return address < 0 ? nullptr : reinterpret_cast<Segment*>(address);
}

// Opens and locks the file that is at `path` once the lock is had.
int64_t OpenLocked(const std::string& path, struct stat& status) {
  for (;;) {
    const int64_t file = RawSystemCall(
        SYS_open, path.c_str(),
        O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW | O_NONBLOCK, 0600);
    if (file < 0) return file;
    while (RawSystemCall(SYS_flock, file, LOCK_EX) == -EINTR) {
    }
    RawSystemCall(SYS_fstat, file, &status);
    if (status.st_nlink > 0) return file;
    RawSystemCall(SYS_close, file);
  }
}

Segment* LayOut(int64_t file, const SegmentPlan& plan) {
  const int64_t size = int64_t{sizeof(Segment)} + plan.shared_bytes;
  if (RawSystemCall(SYS_ftruncate, file, size) < 0) return nullptr;
  Segment* segment = Map(file, size);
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

Seating TakeSeat(Segment* segment, int64_t file, const SegmentPlan& plan) {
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
  seat.pid = static_cast<int>(RawSystemCall(SYS_getpid));
  seat.state = kJoined;
  const std::span processors(segment->seats.data(), segment->processors);
  if (processors.size() > 1 &&
      std::ranges::count(processors, kEmpty, [](const Seat& other) {
        return other.state.load();
      }) == 0) {
    RawSystemCall(SYS_unlink, settings.path.c_str());
  }
  for (size_t i = 0; settings.processor == 0 && i < plan.models.size(); ++i) {
    StartModel(*segment, segment->processors + static_cast<int>(i), file,
               plan.models[i].command);
  }
  return {segment, settings.processor, ""};
}

// Nothing, and no error, if the file was a dead run's and has been removed.
Seating Meet(int64_t file, const struct stat& status, const SegmentPlan& plan) {
  const std::string& path = plan.settings.path;
  if (S_ISREG(status.st_mode) && status.st_size == 0) {
    return TakeSeat(LayOut(file, plan), file, plan);
  }
  Segment* segment = status.st_size < int64_t{sizeof(Segment)}
                         ? nullptr
                         : Map(file, status.st_size);
  if (segment == nullptr || segment->magic != Segment::kMagic) {
    return Refuse(path + " exists and is not a backplane; choose another path");
  }
  segment->NoticeDeaths();
  for (int i = 0; i < segment->processors; ++i) {
    if (segment->seats[i].state == kJoined)
      return TakeSeat(segment, file, plan);
  }
  RawSystemCall(SYS_munmap, segment, status.st_size);
  if (RawSystemCall(SYS_unlink, path.c_str()) == 0) return {};
  return Refuse("cannot remove the old backplane " + path);
}

}  // namespace

void Segment::Wake(Seat& seat) {
  ++seat.wakes;
  if (seat.asleep) RawSystemCall(SYS_futex, &seat.wakes, FUTEX_WAKE, 1);
}

void Segment::Fail(Seat& seat, const std::string& failure) {
  if (seat.is_gone()) return;
  SetText(seat.failure, failure);
  seat.state = kFailed;
  for (int i = 0; i < members; ++i) Wake(seats[i]);
}

void Segment::NoticeDeaths() {
  for (int i = 0; i < processors; ++i) {
    if (seats[i].state == kJoined && HasEnded(seats[i].pid)) {
      Fail(seats[i], "has died");
    }
  }
}

bool Segment::ProcessorsAreGone() const {
  return std::none_of(seats.begin(), seats.begin() + processors,
                      [](const Seat& seat) { return seat.state == kJoined; });
}

Seating SeatProcessor(const SegmentPlan& plan) {
  const bool alone = plan.settings.processors == 1;
  Seating seating;
  while (seating.segment == nullptr && seating.error.empty()) {
    struct stat status{};
    const int64_t file =
        alone ? RawSystemCall(SYS_memfd_create, "rtshim-backplane", MFD_CLOEXEC)
              : OpenLocked(plan.settings.path, status);
    if (file < 0) {
      return Refuse("cannot open the backplane " + plan.settings.path + ": " +
                    strerrordesc_np(static_cast<int>(-file)));
    }
    seating = alone ? TakeSeat(LayOut(file, plan), file, plan)
                    : Meet(file, status, plan);
    RawSystemCall(SYS_flock, file, LOCK_UN);
    RawSystemCall(SYS_close, file);
  }
  return seating;
}

Seating SeatModel(const char* variable) {
  int file = -1;
  int seat = -1;
  if (variable == nullptr ||
      std::sscanf(variable, "%d:%d", &file, &seat) != 2) {
    return Refuse(
        "this model is started by rtshim; name it as the command of a device "
        "of type systemc");
  }
  struct stat status{};
  RawSystemCall(SYS_fstat, file, &status);
  Segment* segment = status.st_size < int64_t{sizeof(Segment)}
                         ? nullptr
                         : Map(file, sizeof(Segment));
  if (segment == nullptr || segment->magic != Segment::kMagic ||
      seat < segment->processors || seat >= segment->members) {
    return Refuse("this model was built for another version of rtshim");
  }
  RawSystemCall(SYS_close, file);
  Seat::State empty = kEmpty;
  if (!segment->seats[seat].state.compare_exchange_strong(empty, kJoined)) {
    return Refuse("a process can have only one bridge");
  }
  return {segment, seat, ""};
}

}  // namespace rtshim
