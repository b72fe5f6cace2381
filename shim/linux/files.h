// The program's file descriptors, on the host.
//
// Every descriptor is a real one, so whatever cannot block goes to the host
// unchanged. The runtime only needs to know how to try a call without blocking,
// and who could end a wait.

#ifndef RTSHIM_SHIM_LINUX_FILES_H_
#define RTSHIM_SHIM_LINUX_FILES_H_

#include <absl/functional/function_ref.h>
#include <sys/socket.h>

#include <cstdint>
#include <map>
#include <memory>
#include <set>
#include <span>
#include <string>
#include <utility>

#include "base/host/call.h"
#include "osmodel/jobs/job_boundaries.h"
#include "osmodel/process/descriptors.h"
#include "osmodel/process/partner.h"
#include "shim/simulation/simulated_thread.h"

namespace rtshim {

bool IsReady(int fd, int16_t events);
// Whether a call that wants `events` of the file would wait for them.
bool WouldWait(int fd, int16_t events);
template <typename T>
T SocketOption(int fd, int name) {
  T value{};
  socklen_t size = sizeof(value);
  host::Call(SYS_getsockopt, fd, SOL_SOCKET, name, &value, &size);
  return value;
}

// Runs `call` with O_NONBLOCK set on the file.
int64_t WithoutBlocking(int fd, absl::FunctionRef<int64_t()> call);
// A new descriptor from which `text` can be read, with O_CLOEXEC from `flags`.
int64_t OpenText(const std::string& text, int flags);

class Files {
 public:
  Files(DescriptorTable& table, int message_file);

  DescriptorTable& table() { return table_; }

  // Asks the host about one that is not known yet. Valid until the thread
  // suspends. A bad descriptor never blocks.
  OpenFile& At(int fd);
  // Null unless the file's contents come from the model, and are a `T`.
  template <typename T>
  std::shared_ptr<T> ModelAt(int fd) {
    const OpenFile* file = table_.Find(fd);
    return file != nullptr ? std::dynamic_pointer_cast<T>(file->model)
                           : nullptr;
  }
  // Returns `fd`, which may be an error.
  int64_t NoteOpened(int64_t fd, Partner partner);
  // Who could make the file ready. Call it before asking the host whether it
  // is.
  Partner Watch(SimulatedThread& self, int fd, int depth = 0);

  // The queues of events for the two directions between a pair of sockets.
  std::pair<uint64_t, uint64_t> NewConnection();
  // Those of the sockets that are yet to be accepted, by the listener's
  // address.
  std::multimap<uint64_t, std::pair<uint64_t, uint64_t>>& unaccepted() {
    return unaccepted_;
  }

  // The runtime's own descriptors, which the program must leave alone.
  std::set<int64_t>& own() { return own_; }

 private:
  DescriptorTable& table_;
  std::set<int64_t> own_;
  OpenFile bad_;
  uint64_t connections_ = 0;
  std::multimap<uint64_t, std::pair<uint64_t, uint64_t>> unaccepted_;
};

// A file whose contents come from the model. An eventfd stands for it on the
// host, so that poll, select and epoll see when it is readable.
class ModelFile : public FileModel {
 public:
  explicit ModelFile(Files& files);
  ModelFile(const ModelFile&) = delete;
  ModelFile& operator=(const ModelFile&) = delete;
  ~ModelFile() override;

  // Gives the program a descriptor, with O_NONBLOCK and O_CLOEXEC from `flags`.
  static int64_t Open(std::shared_ptr<ModelFile> file, int flags,
                      Partner partner);

  // -EAGAIN if there is nothing to read yet.
  virtual int64_t Read(SimulatedThread& self, std::span<char> buffer) = 0;
  // Begins the jobs that the latest Read() has released. `waits` is as for
  // BeginJobAt().
  virtual void BeginJobs(Caller& /*self*/, PlaceId /*loop*/, bool /*waits*/) {}
  // `self` is about to ask the host whether it is readable.
  virtual void Watch(SimulatedThread& /*self*/) {}

 protected:
  void SetReadable(bool readable) { SetReady(readable, /*writable=*/true); }
  // An eventfd that is not writable is always readable.
  void SetReady(bool readable, bool writable);

 private:
  Files& files_;
  int64_t own_fd_;
  uint64_t count_ = 0;  // Of the eventfd.
};

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_FILES_H_
