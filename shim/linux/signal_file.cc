// signalfd. It shows the signals of the thread that last read or watched it.

#include <sys/signalfd.h>

#include <cstddef>
#include <cstdint>
#include <cstring>
#include <memory>
#include <span>
#include <vector>

#include "shim/simulation/delivery.h"
#include "shim/simulation/periodic.h"
#include "shim/linux/dispatch.h"
#include "shim/linux/files.h"

namespace rtshim {
namespace {

signalfd_siginfo ToRecord(const siginfo_t& info) {
  signalfd_siginfo record{};
  record.ssi_signo = info.si_signo;
  record.ssi_code = info.si_code;
  if (info.si_code == SI_TIMER) {
    record.ssi_tid = info.si_timerid;
    record.ssi_overrun = info.si_overrun;
  } else {
    record.ssi_pid = info.si_pid;
    record.ssi_uid = info.si_uid;
  }
  if (info.si_code < 0) {
    record.ssi_int = info.si_value.sival_int;
    record.ssi_ptr = host::ToRegister(info.si_value.sival_ptr);
  } else if (info.si_signo == SIGCHLD) {
    record.ssi_status = info.si_status;
  }
  return record;
}

class SignalFile final : public ModelFile {
 public:
  explicit SignalFile(Thread& reader) : reader_(&reader) {
    All().push_back(this);
    TheProcess().outside.set_before_recheck([] {
      for (SignalFile* file : All()) file->Watch(*file->reader_);
    });
  }
  ~SignalFile() override { std::erase(All(), this); }

  void set_mask(SignalSet mask) { mask_ = mask & ~kUnblockable; }

  int64_t Read(Thread& self, std::span<char> buffer) override {
    if (buffer.size() < sizeof(signalfd_siginfo)) return -EINVAL;
    size_t size = 0;
    for (; size + sizeof(signalfd_siginfo) <= buffer.size();
         size += sizeof(signalfd_siginfo)) {
      const auto signal = TheProcess().signals.Take(self, mask_);
      if (!signal.has_value()) break;
      const signalfd_siginfo record = ToRecord(ToSiginfo(*signal));
      std::memcpy(&buffer[size], &record, sizeof(record));
      if (!signal->release.is_never()) {
        BeginJobAt(self, JobBoundary::kFileWait, signal->release,
                   signal->period);
      }
    }
    Watch(self);
    if (size == 0) EndJobAt(self, JobBoundary::kFileWait);
    return size == 0 ? -EAGAIN : static_cast<int64_t>(size);
  }

  void Watch(Thread& self) override {
    reader_ = &self;
    SetReadable((TheProcess().signals.Pending(self) & mask_) != 0);
  }

 private:
  static std::vector<SignalFile*>& All() {
    static auto& all = *new std::vector<SignalFile*>();
    return all;
  }

  Thread* reader_;
  SignalSet mask_ = 0;
};

int64_t SetSignalFile(Thread& self, int fd, const SignalSet* mask, int flags) {
  if (mask == nullptr) return -EFAULT;
  int64_t result = fd;
  if (fd == -1) {
    // Ctrl-C may be among its signals.
    result = ModelFile::Open(std::make_shared<SignalFile>(self), flags,
                             Partner::kMostLikelyThread);
    if (result < 0) return result;
  }
  auto* file =
      dynamic_cast<SignalFile*>(FileAt(static_cast<int>(result)).model.get());
  if (file == nullptr) return PassToHost(self);
  file->set_mask(*mask);
  return AfterHostCall(self, result);
}

}  // namespace

SYSTEM_CALL(signalfd, int fd, const SignalSet* mask) {
  return SetSignalFile(self, fd, mask, 0);
}

SYSTEM_CALL(signalfd4, int fd, const SignalSet* mask, size_t /*size*/,
            int flags) {
  return SetSignalFile(self, fd, mask, flags);
}

}  // namespace rtshim
