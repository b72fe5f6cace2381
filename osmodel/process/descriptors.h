// What the model knows of a process's file descriptors: how a call on each may
// block, and who could end the wait.

#ifndef RTSHIM_OSMODEL_PROCESS_DESCRIPTORS_H_
#define RTSHIM_OSMODEL_PROCESS_DESCRIPTORS_H_

#include <cstdint>
#include <map>
#include <memory>
#include <optional>
#include <set>
#include <utility>

#include "osmodel/process/partner.h"

namespace rtshim {

// The contents of a file that the model makes up, such as a timerfd.
class FileModel {
 public:
  virtual ~FileModel() = default;
};

// What the events that pass through a file need to know of it. Queues and loops
// are named as in osmodel/jobs/aim.h, and 0 is for none.
struct FileTraffic {
  enum class Unit : uint8_t { kUnknown, kByte, kMessage, kCount };

  Unit unit = Unit::kUnknown;
  uint64_t inbox = 0;
  uint64_t outbox = 0;
  uint64_t loop = 0;    // The files of one poll share theirs.
  bool polled = false;  // Its readers wait in a poll, and not in their reads.
  std::optional<bool> on_disk{};
  // Sockets.
  bool uses_network =
      false;  // By its family, unless the other end is in this process.
  bool has_local_sender = false;
  uint64_t last_address = 0;  // That it has sent to; `outbox` is for that.
};

struct OpenFile {
  enum class Kind : uint8_t { kNeverBlocks, kPipe, kSocket, kTerminal, kOther };

  Kind kind = Kind::kNeverBlocks;
  Partner partner = Partner::kOutside;
  // The model did not see it opened, so other processes may share its flags.
  bool inherited = true;
  std::shared_ptr<FileModel> model{};
  FileTraffic traffic{};
  std::shared_ptr<std::set<int>> watched{};  // By an epoll file.
};

class DescriptorTable {
 public:
  const std::map<int, OpenFile>& all() const { return files_; }

  // Null if it is not known. Valid until the descriptor is closed.
  OpenFile* Find(int fd) {
    const auto found = files_.find(fd);
    return found == files_.end() ? nullptr : &found->second;
  }
  OpenFile& Set(int fd, OpenFile file) { return files_[fd] = std::move(file); }

  void Close(int fd) { files_.erase(fd); }
  void CloseRange(int64_t first, int64_t last) {
    std::erase_if(files_, [&](const auto& entry) {
      return entry.first >= first && entry.first <= last;
    });
  }

  // After a fork, a relative has every file but those that the model makes up.
  void MarkShared() {
    for (auto& [fd, file] : files_) {
      if (file.model == nullptr) file.partner = Partner::kOutside;
    }
  }

 private:
  std::map<int, OpenFile> files_;
};

}  // namespace rtshim

#endif  // RTSHIM_OSMODEL_PROCESS_DESCRIPTORS_H_
