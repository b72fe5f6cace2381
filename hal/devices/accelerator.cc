// An accelerator: each job is DMA in, service, DMA out and an interrupt. The
// service is a time on one of its units, or a way through the resource network.
// It models time alone: the result is a copy of the input.

#include <algorithm>
#include <deque>
#include <list>
#include <vector>

#include "hal/devices/catalogue.h"

namespace rtshim {
namespace {

enum Register : int64_t {
  kStart = 0x00,
  kPending = 0x08,
  kCompleted = 0x0c,
  kSource = 0x10,
  kDestination = 0x18,
  kLength = 0x20,
  kResultLength = 0x24,
  kTag = 0x28,
  kQueue = 0x2c,
  kPriority = 0x30,
  kDoneTag = 0x34,
};
constexpr uint32_t kLongestTransfer = 1 << 28;
constexpr size_t kMostJobs = 65'536;

struct Descriptor {
  uint64_t source = 0;
  uint64_t destination = 0;
  uint32_t length = 0;
  uint32_t result_length = 0;
  uint32_t tag = 0;
  uint32_t queue = 0;
  uint32_t priority = 0;
};

class Accelerator final : public RegisterDevice {
 public:
  Accelerator(const DeviceSettings& settings, Wiring& wiring)
      : RegisterDevice(settings, wiring),
        step_(IndexOf(around_.settings.steps, settings.step)),
        completed_(probe_.count("jobs")),
        failed_(probe_.count("failed_jobs")),
        latency_(probe_.series("job_latency")) {
    if (step_ >= 0) return;
    ResourceSettings units;
    units.units = settings.units;
    units.speed = settings.speed;
    units.discipline = Discipline::kPriority;
    step_ =
        wiring.network().AddStep(units_.emplace(units, around_, probe_),
                                 settings.service_time.value_or(Duration()));
  }

  bool IsSteady(int64_t offset) const override { return offset < kDoneTag; }

 private:
  struct Job {
    Descriptor descriptor;
    Time since;
    std::vector<char> data;
  };
  using JobRef = std::list<Job>::iterator;

  void Start() {
    if (jobs_.size() >= kMostJobs ||
        std::max(next_.length, next_.result_length) > kLongestTransfer) {
      ++failed_;
      Announce(kError);
      return;
    }
    const JobRef job = jobs_.insert(jobs_.end(), {next_, around_.now(), {}});
    if (next_.source == 0) {
      Serve(job);
      return;
    }
    job->data.resize(next_.length);
    Dma(Direction::kRead, next_.source, job->data,
        [this, job](bool ok) { ok ? Serve(job) : Complete(job, false); });
  }

  void Serve(JobRef job) {
    const Descriptor& wanted = job->descriptor;
    wiring_.network().Submit(
        step_,
        {.tag = wanted.tag,
         .size = wanted.length,
         .priority = static_cast<int>(std::min(wanted.priority, 255U)),
         .queue = static_cast<int>(wanted.queue & 0xffff)},
        [this, job](bool dropped) {
          dropped ? Complete(job, false) : Deliver(job);
        });
  }

  void Deliver(JobRef job) {
    const Descriptor& wanted = job->descriptor;
    if (wanted.destination == 0) {
      Complete(job, true);
      return;
    }
    job->data.resize(wanted.result_length != 0 ? wanted.result_length
                                               : wanted.length);
    Dma(Direction::kWrite, wanted.destination, job->data,
        [this, job](bool ok) { Complete(job, ok); });
  }

  void Complete(JobRef job, bool ok) {
    ++completed_;
    if (!ok) ++failed_;
    latency_.AddSince(job->since);
    if (done_tags_.size() == kMostJobs) done_tags_.pop_front();
    done_tags_.push_back(job->descriptor.tag);
    jobs_.erase(job);
    Announce(ok ? 0 : uint32_t{kError});
  }

  uint32_t* PlainRegister(int64_t offset) {
    switch (offset) {
      case kLength:
        return &next_.length;
      case kResultLength:
        return &next_.result_length;
      case kTag:
        return &next_.tag;
      case kQueue:
        return &next_.queue;
      case kPriority:
        return &next_.priority;
      default:
        return nullptr;
    }
  }

  std::optional<uint32_t> ReadRegister(int64_t offset) override {
    if (const uint32_t* plain = PlainRegister(offset)) return *plain;
    switch (offset) {
      case kStart:
        return 0;
      case kStatus:
        return status() | (jobs_.empty() ? 0 : uint32_t{kBusy});
      case kPending:
        return jobs_.size();
      case kCompleted:
        return completed_;
      case kSource:
      case kSource + 4:
        return Half(next_.source, offset);
      case kDestination:
      case kDestination + 4:
        return Half(next_.destination, offset);
      case kDoneTag: {
        if (done_tags_.empty()) return UINT32_MAX;
        const uint32_t tag = done_tags_.front();
        done_tags_.pop_front();
        return tag;
      }
      default:
        return std::nullopt;
    }
  }

  bool WriteRegister(int64_t offset, uint32_t value) override {
    if (uint32_t* plain = PlainRegister(offset)) {
      *plain = value;
    } else if (offset == kStart) {
      if ((value & 1) != 0) Start();
    } else if (offset == kStatus) {
      ClearStatus(value);
    } else if (kSource <= offset && offset < kLength) {
      SetHalf(offset < kDestination ? next_.source : next_.destination, offset,
              value);
    } else {
      return false;
    }
    return true;
  }

  std::optional<Resource> units_;
  int step_;
  Descriptor next_;
  std::list<Job> jobs_;
  std::deque<uint32_t> done_tags_;
  int64_t& completed_;
  int64_t& failed_;
  Series& latency_;
};

}  // namespace

std::unique_ptr<Device> MakeAccelerator(const DeviceSettings& settings,
                                        Wiring& wiring) {
  return std::make_unique<Accelerator>(settings, wiring);
}

}  // namespace rtshim
