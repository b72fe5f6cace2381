
#include "shim/linux/devices/device_file.h"

#include <fcntl.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <memory>
#include <utility>

#include "base/host/call.h"
#include "shim/linux/file_events.h"
#include "shim/linux/results.h"
#include "shim/simulation/device_access.h"

namespace rtshim {
namespace {

constexpr std::string_view kPhysicalMemory = "/dev/mem";

// An interrupt that names the path comes before one that has it by its number.
InterruptId InterruptAt(const Platform& platform, std::string_view path) {
  InterruptId found = -1;
  for (InterruptId id = 0; id < std::ssize(platform.settings().interrupts);
       ++id) {
    if (platform.settings().interrupts[id].file == path) return id;
    if (platform.InterruptPath(id) == path) found = id;
  }
  return found;
}

class InterruptFile final : public DeviceFile {
 public:
  using DeviceFile::DeviceFile;

  int64_t TransferAt(SimulatedThread& /*self*/, Direction /*direction*/,
                     std::span<char> /*data*/, int64_t /*offset*/) override {
    return -ESPIPE;
  }
  int64_t Seek(int64_t /*offset*/, int /*whence*/) override { return 0; }

 private:
  bool IsReady(Direction direction) const override {
    return direction == Direction::kWrite || seen_ != end_.count();
  }

  int64_t Try(SimulatedThread& /*self*/, Direction direction,
              std::span<char> data) override {
    if (data.size() != sizeof(seen_)) return -EINVAL;
    if (direction == Direction::kWrite) {
      uint32_t enable = 0;
      std::memcpy(&enable, data.data(), sizeof(enable));
      board_.interrupts().SetEnabled(interrupt(), enable != 0);
      return sizeof(enable);
    }
    if (!IsReady(direction)) return -EAGAIN;
    taken_ = end_.count() - seen_;
    end_.NoteSeen(taken_ - 1);
    seen_ = end_.count();
    std::memcpy(data.data(), &seen_, sizeof(seen_));
    return sizeof(seen_);
  }

  void BeginJobs(Caller& self, PlaceId loop, bool waits) override {
    const Expiry expiry = end_.ExpiryOf(end_.raised_at(), taken_);
    expiry.releases()
        ? BeginJobAt(self, loop, expiry, waits)
        : TakeEvent(self, loop, end_.raised_at(), {.waits = waits});
  }

  InterruptEnd& end_ = platform_.interrupt(interrupt());
  uint32_t seen_ = end_.count();
  uint32_t taken_ = 0;  // By the latest read.
};

class StreamFile final : public DeviceFile {
 public:
  using DeviceFile::DeviceFile;
  ~StreamFile() override {
    if (client_ >= 0 && platform_.board() != nullptr) {
      stream_.Close(client_);
    }
  }

  // An error if the device has no room for another reader.
  int client() const { return client_; }
  int64_t Seek(int64_t /*offset*/, int /*whence*/) override { return -ESPIPE; }

 private:
  bool IsReady(Direction direction) const override {
    return client_ >= 0 && stream_.IsReady(client_, direction);
  }
  bool IsStream() const override { return true; }

  int64_t Try(SimulatedThread& self, Direction direction,
              std::span<char> data) override {
    if (data.empty()) return 0;
    const int64_t count = direction == Direction::kRead
                              ? stream_.Read(client_, data)
                              : stream_.Write(client_, data);
    if (count > 0) {
      CrossBus(self, *device(), count);
      self.PayOnReturn(device()->settings().access_time);
    }
    return count;
  }

  void BeginJobs(Caller& self, PlaceId loop, bool waits) override {
    TakeEvent(self, loop, std::nullopt, {.waits = waits});
  }

  void Woken() override {
    if (interrupt() >= 0) platform_.interrupt(interrupt()).NoteSeen(0);
  }

  Stream& stream_ = *device()->stream();
  const int client_ = stream_.Open(Allows(Direction::kRead));
};

}  // namespace

bool IsDevicePath(const Platform& platform, std::string_view path) {
  return path.starts_with("/dev/") &&
         (path == kPhysicalMemory || InterruptAt(platform, path) >= 0 ||
          std::ranges::count(platform.settings().devices, path,
                             &DeviceSettings::path) != 0);
}

int64_t DeviceFile::Open(Guest& guest, const std::string& path, int flags) {
  Platform& platform = *guest.simulation().platform();
  const InterruptId uio = InterruptAt(platform, path);
  Device* device = nullptr;
  for (const auto& candidate : platform.board()->devices()) {
    const DeviceSettings& settings = candidate->settings();
    if (uio >= 0
            ? settings.interrupt == platform.settings().interrupts[uio].name
            : settings.path() == path) {
      device = candidate.get();
    }
  }
  std::shared_ptr<DeviceFile> file;
  if (uio >= 0) {
    file = std::make_shared<InterruptFile>(guest, path, flags, device, uio);
  } else if (device != nullptr && device->stream() != nullptr) {
    const auto stream = std::make_shared<StreamFile>(
        guest, path, flags, device,
        IndexOf(platform.settings().interrupts, device->settings().interrupt));
    if (stream->client() < 0) return stream->client();
    file = stream;
  } else {
    file = std::make_shared<DeviceFile>(guest, path, flags, device, -1);
  }
  if (device != nullptr) device->Opened();
  // Another program would see only the eventfd, and wait on it for ever.
  return ModelFile::Open(file, O_CLOEXEC | (flags & O_NONBLOCK),
                         Partner::kThread);
}

DeviceFile::DeviceFile(Guest& guest, std::string path, int flags,
                       Device* device, InterruptId interrupt)
    : ModelFile(guest.files()),
      HardwareFile(std::move(path), device, interrupt),
      platform_(*guest.simulation().platform()),
      board_(*platform_.board()),
      simulation_(guest.simulation()),
      access_mode_(flags & O_ACCMODE),
      surely_blocks_((flags & O_NONBLOCK) == 0) {
  platform_.Add(*this);
}

DeviceFile::~DeviceFile() { platform_.Remove(*this); }

bool DeviceFile::Allows(Direction direction) const {
  return access_mode_ != (direction == Direction::kRead ? O_WRONLY : O_RDONLY);
}

int64_t DeviceFile::Transfer(SimulatedThread& self, int fd, Direction direction,
                             std::span<char> data, bool cancellable) {
  for (int64_t moved = 0;;) {
    const int64_t count = Try(self, direction, data.subspan(moved));
    ShowReadiness();
    if (direction == Direction::kRead && fd >= 0) {
      const auto [loop, waits] = WaitOf(self, fd);
      if (count > 0) BeginJobs(self, loop, waits);
      if (count == -EAGAIN && waits) EndJobAt(self, loop);
    }
    if (count >= 0) {
      moved += count;
      if (direction == Direction::kRead || !IsStream() ||
          moved == std::ssize(data)) {
        return moved;
      }
      continue;
    }
    if (count != -EAGAIN || fd < 0 ||
        (!surely_blocks_ &&
         (host::Call(SYS_fcntl, fd, F_GETFL) & O_NONBLOCK) != 0)) {
      return moved > 0 ? moved : count;
    }
    if (direction == Direction::kRead)
      EndJobAt(self, LoopOfBlockingRead(self, fd));
    const Waited waited = self.WaitFor({.object = key(),
                                        .kind = WaitKind::kInputOutput,
                                        .cancellable = cancellable});
    if (waited == Waited::kCancelled) return -ECANCELED;
    if (waited == Waited::kSignalled) return moved > 0 ? moved : kRestart;
    if (waited == Waited::kWoken && IsReady(direction)) Woken();
  }
}

int64_t DeviceFile::Read(SimulatedThread& self, std::span<char> buffer) {
  return Transfer(self, -1, Direction::kRead, buffer);
}

int64_t DeviceFile::Try(SimulatedThread& self, Direction direction,
                        std::span<char> data) {
  const int64_t count = TransferAt(self, direction, data, position_);
  if (count > 0) position_ += count;
  return count;
}

int64_t DeviceFile::TransferAt(SimulatedThread& self, Direction direction,
                               std::span<char> data, int64_t offset) {
  if (offset < 0) return -EINVAL;
  const RegisterPlace place = Locate(board_, device(), offset);
  if (place.device == nullptr) return -EFAULT;
  const int64_t count =
      std::min(std::ssize(data), place.device->settings().size - place.offset);
  if (count <= 0) {
    return direction == Direction::kRead || data.empty() ? 0 : -ENOSPC;
  }
  if (!Access(self, place, direction, data.first(count))) return -EIO;
  self.NotePoll();
  return count;
}

int64_t DeviceFile::Seek(int64_t offset, int whence) {
  int64_t base = 0;
  if (whence == SEEK_CUR) {
    base = position_;
  } else if (whence == SEEK_END && device() != nullptr) {
    base = device()->settings().size;
  } else if (whence != SEEK_SET) {
    return -EINVAL;
  }
  if (__builtin_add_overflow(base, offset, &offset) || offset < 0) {
    return -EINVAL;
  }
  return position_ = offset;
}

void DeviceFile::Watch(SimulatedThread& /*self*/) {
  if (platform_.board() == nullptr) return;
  watched_ = true;
  ShowReadiness();
}

void DeviceFile::ShowReadiness() {
  if (watched_) {
    SetReady(IsReady(Direction::kRead), IsReady(Direction::kWrite));
  }
}

void DeviceFile::Changed(CoreId from) {
  Kernel& kernel = simulation_.kernel();
  // A source is always ready for a write, and a sink never for a read.
  const bool is_sink =
      device() != nullptr && device()->settings().type == DeviceType::kSink;
  WaitQueue* queue = kernel.wait_table().Find(key());
  if (queue != nullptr &&
      IsReady(is_sink && IsStream() ? Direction::kWrite : Direction::kRead)) {
    kernel.WakeSome(*queue, kEveryWaiter,
                    from != kNoCore ? from : queue->waiters.top()->core);
  }
  ShowReadiness();
  if (watched_) simulation_.host_waits().Recheck(std::max(from, 0));
}

bool DeviceFile::HasWaiters() const {
  const auto polls = [&](const Thread& thread) {
    return simulation_.host_waits().WaitOf(thread) != nullptr;
  };
  return simulation_.kernel().wait_table().Find(key()) != nullptr ||
         (watched_ &&
          std::ranges::any_of(simulation_.process().threads(), polls));
}

}  // namespace rtshim
