// signalfd. It shows the signals of the thread that last read or watched it.

#include <sys/signalfd.h>

#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include "osmodel/jobs/signal_jobs.h"
#include "osmodel/signals/signal_calls.h"
#include "shim/linux/handler.h"

namespace rtshim {
namespace {

signalfd_siginfo ToRecord(const Signal& signal) {
  const Signal::Details& details = signal.details;
  signalfd_siginfo record{};
  record.ssi_signo = signal.number;
  record.ssi_code = signal.code;
  if (signal.code == Signal::kFromTimer) {
    record.ssi_tid = details.origin;
    record.ssi_overrun = details.extra;
  } else {
    record.ssi_pid = details.origin;
    record.ssi_uid = details.extra;
  }
  if (signal.code < 0) {
    record.ssi_int = static_cast<int32_t>(details.value);
    record.ssi_ptr = details.value;
  } else if (signal.number == kChildSignal) {
    record.ssi_status = static_cast<int32_t>(details.value);
  }
  return record;
}

class SignalFile final : public ModelFile, private PolledFile {
 public:
  explicit SignalFile(GuestThread& reader)
      : ModelFile(reader.files()),
        signals_(reader.signals()),
        host_waits_(reader.host_waits()),
        reader_(&reader.thread()) {
    host_waits_.polled_files().push_back(this);
  }
  ~SignalFile() override {
    std::erase(host_waits_.polled_files(), static_cast<PolledFile*>(this));
  }

  void set_mask(SignalSet mask) { mask_ = mask & ~kUnblockable; }

  int64_t Read(SimulatedThread& self, std::span<char> buffer) override {
    const size_t room = buffer.size() / sizeof(signalfd_siginfo);
    if (room == 0) return -EINVAL;
    int64_t size = 0;
    taken_ = TakeSignalsForFile(self, mask_, room);
    for (const Signal& signal : taken_) {
      const signalfd_siginfo record = ToRecord(signal);
      std::memcpy(&buffer[size], &record, sizeof(record));
      size += sizeof(record);
    }
    Watch(self);
    return size == 0 ? -EAGAIN : size;
  }

  void BeginJobs(Caller& self, PlaceId loop, bool waits) override {
    for (const Signal& signal : std::exchange(taken_, {}))
      BeginJobOnSignal(self, loop, signal, std::exchange(waits, false));
  }

  void Watch(SimulatedThread& self) override {
    reader_ = &self.thread();
    UpdateReadiness();
  }

 private:
  void UpdateReadiness() override {
    SetReadable((signals_.Pending(*reader_) & mask_) != 0);
  }

  const Signals& signals_;
  HostWaits& host_waits_;
  const Thread* reader_;
  SignalSet mask_ = 0;
  std::vector<Signal> taken_;
};

int64_t SetSignalFile(GuestThread& self, int fd, GuestPtr<GuestSignalSet> mask,
                      int flags) {
  if (!mask) return -EFAULT;
  int64_t result = fd;
  if (fd == -1) {
    // Ctrl-C may be among its signals.
    result = ModelFile::Open(std::make_shared<SignalFile>(self), flags,
                             Partner::kMostLikelyThread);
    if (result < 0) return result;
  }
  const auto file = self.files().ModelAt<SignalFile>(static_cast<int>(result));
  if (file == nullptr) return self.PassToHost();
  file->set_mask(self.Read(mask).set);
  return self.AfterHostCall(result);
}

}  // namespace

SYSTEM_CALL(signalfd, int fd, GuestPtr<GuestSignalSet> mask) {
  return SetSignalFile(self, fd, mask, 0);
}

SYSTEM_CALL(signalfd4, int fd, GuestPtr<GuestSignalSet> mask, size_t /*size*/,
            int flags) {
  return SetSignalFile(self, fd, mask, flags);
}

}  // namespace rtshim
