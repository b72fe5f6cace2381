// What the model knows of a process's file descriptors: how a call on each may
// block, and who could end the wait.

#ifndef RTSHIM_OSMODEL_PROCESS_DESCRIPTORS_H_
#define RTSHIM_OSMODEL_PROCESS_DESCRIPTORS_H_

#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <utility>

#include "osmodel/process/partner.h"

namespace rtshim {

// The contents of a file that the model makes up, such as a timerfd.
class FileModel {
 public:
  virtual ~FileModel() = default;
};

struct OpenFile {
  enum class Kind : uint8_t { kNeverBlocks, kPipe, kSocket, kTerminal, kOther };

  Kind kind = Kind::kNeverBlocks;
  Partner partner = Partner::kOutside;
  // The model did not see it opened, so other processes may share its flags.
  bool inherited = true;
  std::shared_ptr<FileModel> model{};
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
