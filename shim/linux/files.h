// What the runtime knows of the program's file descriptors.
//
// Every descriptor is a real one, so whatever cannot block goes to the host
// unchanged. The runtime only needs to know how to try a call without blocking,
// and who could end a wait.

#ifndef RTSHIM_SHIM_LINUX_FILES_H_
#define RTSHIM_SHIM_LINUX_FILES_H_

#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <span>

#include "shim/simulation/host_waits.h"
#include "shim/native/native_thread.h"

namespace rtshim {

// A file whose contents come from the model. An eventfd stands for it on the
// host, so that poll, select and epoll see when it is readable.
class ModelFile {
 public:
  ModelFile();
  ModelFile(const ModelFile&) = delete;
  ModelFile& operator=(const ModelFile&) = delete;
  virtual ~ModelFile();

  // Gives the program a descriptor, with O_NONBLOCK and O_CLOEXEC from `flags`.
  static int64_t Open(std::shared_ptr<ModelFile> file, int flags,
                      Partner partner);

  // -EAGAIN if there is nothing to read yet.
  virtual int64_t Read(Thread& self, std::span<char> buffer) = 0;
  // `self` is about to ask the host whether it is readable.
  virtual void Watch(Thread& /*self*/) {}

 protected:
  void SetReadable(bool readable) { SetReady(readable, /*writable=*/true); }
  // An eventfd that is not writable is always readable.
  void SetReady(bool readable, bool writable);

 private:
  int64_t own_fd_;
  uint64_t count_ = 0;  // Of the eventfd.
};

struct OpenFile {
  enum class Kind : uint8_t { kNeverBlocks, kPipe, kSocket, kTerminal, kOther };

  Kind kind = Kind::kNeverBlocks;
  Partner partner = Partner::kOutside;
  // The runtime did not see it opened, so other processes may share its flags.
  bool inherited = true;
  std::shared_ptr<ModelFile> model{};
  std::shared_ptr<std::set<int>> watched{};  // By an epoll file.
};

// Valid until the thread suspends. A bad descriptor never blocks.
OpenFile& FileAt(int fd);
const std::map<int, OpenFile>& KnownFiles();
// Returns `fd`, which may be an error.
int64_t NoteOpened(int64_t fd, Partner partner);
// After a fork.
void MarkFilesShared();

// Who could make the file ready. Call it before asking the host whether it is.
Partner Watch(Thread& self, int fd);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_FILES_H_
