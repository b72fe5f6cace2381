// The sections of a target that describe hardware beyond the cores.
//
// Entries refer to each other by name. The loader has checked every reference,
// so the models may rely on them.

#ifndef RTSHIM_TARGET_HARDWARE_SETTINGS_H_
#define RTSHIM_TARGET_HARDWARE_SETTINGS_H_

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "base/time.h"

namespace rtshim {

// When something happens by itself: periodically, at random or as recorded.
struct ArrivalSettings {
  bool any() const { return period || mean_interval || !times.empty(); }

  std::optional<Duration> period;
  std::optional<Duration> jitter;
  std::optional<Duration> mean_interval;
  std::string times;  // A CSV file, which the loader reads into `recorded`.
  std::shared_ptr<const std::vector<Duration>> recorded;
  std::optional<Duration> start;
  std::optional<int64_t> count;
  std::optional<int64_t> seed;
};

enum class GicModel : uint8_t { kFull, kLightweight };

struct GicSettings {
  GicModel model = GicModel::kFull;
  Duration latency;
  Duration acknowledge;
  Duration end_of_interrupt;
  Duration cross_core;
  bool nesting = false;
  int priority_mask = 0;
};

enum class Trigger : uint8_t { kEdge, kLevel };

inline constexpr int kDefaultInterruptPriority = 128;
inline constexpr int kDefaultInterruptTaskPriority = 50;

struct InterruptSettings {
  std::string name;
  ArrivalSettings arrivals;
  Trigger trigger = Trigger::kEdge;
  std::optional<int> priority;
  std::vector<int> cores = {0};
  bool masked = false;
  bool auto_mask = false;
  Duration handler;
  std::optional<Duration> task;
  std::string task_of;
  std::optional<Duration> task_entry;
  std::optional<int> task_priority;
  std::vector<int> task_cores;
  std::optional<int> signal;
  std::string thread;
  std::optional<int> signal_queue;
  std::string file;
};

enum class Arbitration : uint8_t { kFifo, kRoundRobin, kPriority };

struct BusSettings {
  std::string name;
  int64_t bandwidth = 1'000'000'000;  // Bytes a second, like every speed here.
  Duration latency;
  int64_t burst = 64;
  Arbitration arbitration = Arbitration::kRoundRobin;
  int cpu_priority = 0;
};

enum class DeviceType : uint8_t {
  kTimer,
  kSource,
  kSink,
  kAccelerator,
  kScheduler,
  kMemory,
  kGic,
  kPlugin,
  kSystemc,
  kSharedMemory,
  kMailbox,
};

struct DeviceSettings {
  std::string path() const { return file.empty() ? "/dev/" + name : file; }

  std::string name;
  std::optional<DeviceType> type;
  std::string file;
  std::optional<int64_t> address;
  int64_t size = 4096;
  Duration access_time;
  std::string bus;
  std::optional<int> bus_priority;
  std::string interrupt;

  // Each of the rest belongs to some types only.
  ArrivalSettings arrivals;
  std::optional<Frequency> clock;
  std::optional<int64_t> block;
  std::optional<int64_t> buffer;
  std::string data;
  std::optional<Duration> service_time;
  std::optional<int64_t> speed;
  std::optional<int> units;
  std::string step;
  std::string resource;
  std::string library;
  std::vector<std::string> parameters;
  std::string command;
  std::optional<int> processor;
};

enum class ResourceKind : uint8_t { kActive, kPassive, kMemory, kCores };
enum class Discipline : uint8_t { kFifo, kLifo, kPriority, kShortestFirst };
enum class SchedulerMode : uint8_t { kPull, kPush };
enum class PushPolicy : uint8_t { kRandom, kStepping, kSizeAware };

struct ResourceSettings {
  std::string name;
  ResourceKind kind = ResourceKind::kActive;
  std::optional<int> units;
  std::optional<int64_t> speed;
  Discipline discipline = Discipline::kFifo;
  std::optional<Duration> quantum;
  std::optional<int> capacity;
  std::optional<double> contention;
  SchedulerMode mode = SchedulerMode::kPull;
  std::optional<PushPolicy> policy;
  std::vector<int> atomic_queues;
  Duration decision_time;
};

enum class Distribution : uint8_t { kFixed, kExponential, kUniform };

struct StepSettings {
  std::string name;
  bool join = false;
  std::optional<int> batch;
  std::optional<Duration> batch_timeout;
  std::string acquire;
  std::string use;
  Duration time;
  Duration time_each;
  Distribution distribution = Distribution::kFixed;
  std::string release;
  std::optional<int64_t> size;
  std::string interrupt;
  bool split = false;
  std::vector<std::string> next;
  std::vector<double> weights;
};

struct WorkloadSettings {
  std::string name;
  ArrivalSettings arrivals;
  std::string step;
  int64_t size = 0;
  Distribution size_distribution = Distribution::kFixed;
  int priority = 0;
  std::vector<int> queues = {0};
};

struct ProbeSettings {
  Duration warm_up;
  std::string trace;
  std::vector<std::string> traced;
};

inline constexpr int kMaxBackplaneMembers = 32;

struct BackplaneSettings {
  int processors = 1;
  int processor = 0;
  std::string path;
  Duration latency = Duration::Nanos(10);
  Duration interrupt_check;
  std::optional<Duration> update_period;
  Duration patience = Duration::Seconds(10);
};

struct HardwareSettings {
  bool empty() const {
    return interrupts.empty() && devices.empty() && workloads.empty() &&
           backplane.processors == 1;
  }

  GicSettings gic;
  std::vector<InterruptSettings> interrupts;
  std::vector<BusSettings> buses;
  std::vector<DeviceSettings> devices;
  std::vector<ResourceSettings> resources;
  std::vector<StepSettings> steps;
  std::vector<WorkloadSettings> workloads;
  ProbeSettings probes;
  BackplaneSettings backplane;
};

// The position of the entry called `name`, or -1.
template <typename Entry>
int IndexOf(const std::vector<Entry>& entries, const std::string& name) {
  for (size_t i = 0; i < entries.size(); ++i) {
    if (entries[i].name == name) return static_cast<int>(i);
  }
  return -1;
}

}  // namespace rtshim

#endif  // RTSHIM_TARGET_HARDWARE_SETTINGS_H_
