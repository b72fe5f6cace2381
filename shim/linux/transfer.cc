// Reading and writing. The host is asked only for what it can do at once.

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/uio.h>
#include <termios.h>

#include <algorithm>
#include <climits>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>

#include "shim/linux/blocking.h"
#include "shim/linux/buffers.h"
#include "shim/linux/dispatch.h"
#include "shim/linux/files.h"
#include "shim/linux/sockets.h"

namespace rtshim {
namespace {

using Kind = OpenFile::Kind;

bool CannotBlock(int fd, const iovec* buffers, size_t count) {
  return FileAt(fd).kind == Kind::kNeverBlocks || buffers == nullptr ||
         count > IOV_MAX;
}

msghdr MessageOf(iovec* buffers, size_t count) {
  return {nullptr, 0, buffers, count, nullptr, 0, 0};
}

// Returns zero once a call for `events` would not block.
int64_t AwaitReadiness(Thread& self, int fd, int16_t events,
                       Timeout timeout = {}) {
  if (FileAt(fd).kind == Kind::kNeverBlocks) return 0;
  while (!IsReady(fd, events) && WouldWait(fd, events)) {
    if (const int64_t error = AwaitFile(self, fd, events, timeout))
      return error;
  }
  return 0;
}

// A raw terminal may be set to give up.
Timeout TerminalTimeout(int fd) {
  termios settings{};
  host::Call(SYS_ioctl, fd, TCGETS, &settings);
  if ((settings.c_lflag & ICANON) != 0 || settings.c_cc[VMIN] != 0) return {};
  return {TheKernel().now() + Duration::Millis(100) * settings.c_cc[VTIME]};
}

int64_t ReadModel(Thread& self, int fd, const iovec& buffer) {
  const std::shared_ptr<ModelFile> model = FileAt(fd).model;
  for (;;) {
    const int64_t size = model->Read(
        self, {static_cast<char*>(buffer.iov_base), buffer.iov_len});
    if (size != -EAGAIN || !WouldWait(fd, POLLIN))
      return AfterHostCall(self, size);
    if (const int64_t error = AwaitFile(self, fd, POLLIN)) return error;
  }
}

int64_t Read(Thread& self, int fd, iovec* buffers, size_t count) {
  if (CannotBlock(fd, buffers, count) || Buffers(buffers, count).left() == 0) {
    return PassToHost(self);
  }
  const OpenFile& file = FileAt(fd);
  if (file.model != nullptr) return ReadModel(self, fd, *buffers);
  if (file.kind == Kind::kSocket) {
    msghdr message = MessageOf(buffers, count);
    return ReceiveMessage(self, fd, message, 0);
  }
  const int64_t error = AwaitReadiness(
      self, fd, POLLIN,
      file.kind == Kind::kTerminal ? TerminalTimeout(fd) : Timeout());
  if (error == -ETIMEDOUT) return 0;
  return error != 0 ? error : PassToHost(self);
}

int64_t Write(Thread& self, int fd, iovec* list, size_t count) {
  if (CannotBlock(fd, list, count)) return PassToHost(self);
  const OpenFile file = FileAt(fd);
  if (file.model != nullptr) return -EINVAL;
  if (file.kind == Kind::kSocket) {
    return SendMessage(self, fd, MessageOf(list, count), 0);
  }
  Buffers buffers(list, count);
  if (buffers.left() == 0 || !WouldWait(fd, POLLOUT)) return PassToHost(self);
  int64_t error = 0;
  while (buffers.left() > 0 &&
         (error = AwaitReadiness(self, fd, POLLOUT)) == 0) {
    // A pipe that is ready has room for this much.
    const Buffers::List part =
        buffers.Front(file.kind == Kind::kPipe ? PIPE_BUF : SIZE_MAX);
    const auto write = [&] {
      return host::Call(SYS_writev, fd, part.data(), part.size());
    };
    error = file.kind == Kind::kTerminal && !file.inherited
                ? WithoutBlocking(fd, write)
                : write();
    if (error > 0) buffers.Advance(error);
    if (error == -EAGAIN) error = AwaitFile(self, fd, POLLOUT);
    if (error < 0 || file.kind == Kind::kOther) break;
  }
  return AfterHostCall(self, buffers.Result(error));
}

// The call moves data from `in` to `out`, and may move less than it was asked.
int64_t Move(Thread& self, int in, int out, int size_argument, bool waits) {
  while (waits) {
    int64_t error = AwaitReadiness(self, in, POLLIN);
    if (error == 0) error = AwaitReadiness(self, out, POLLOUT);
    if (error != 0) return error;
    waits = !IsReady(in, POLLIN) && WouldWait(in, POLLIN);
  }
  if (FileAt(out).kind != Kind::kNeverBlocks) {
    int64_t& size = self.call.arguments[size_argument];
    size = static_cast<int64_t>(std::min<uint64_t>(size, PIPE_BUF));
  }
  return PassToHost(self);
}

}  // namespace

SYSTEM_CALL(read, int fd, void* data, size_t size) {
  iovec buffer{data, size};
  return Read(self, fd, &buffer, 1);
}

SYSTEM_CALL(readv, int fd, iovec* buffers, size_t count) {
  return Read(self, fd, buffers, count);
}

SYSTEM_CALL(preadv2, int fd, iovec* buffers, size_t count, int64_t offset,
            int64_t /*unused*/, int flags) {
  if (offset != -1 || (flags & RWF_NOWAIT) != 0) return PassToHost(self);
  return Read(self, fd, buffers, count);
}

SYSTEM_CALL(write, int fd, void* data, size_t size) {
  iovec buffer{data, size};
  return Write(self, fd, &buffer, 1);
}

SYSTEM_CALL(writev, int fd, iovec* buffers, size_t count) {
  return Write(self, fd, buffers, count);
}

SYSTEM_CALL(pwritev2, int fd, iovec* buffers, size_t count, int64_t offset,
            int64_t /*unused*/, int flags) {
  if (offset != -1 || (flags & RWF_NOWAIT) != 0) return PassToHost(self);
  return Write(self, fd, buffers, count);
}

SYSTEM_CALL(sendfile, int out, int in, off_t* offset, size_t size) {
  // Callers count on the whole of a file being sent.
  size_t done = 0;
  do {
    self.call.arguments = {out, in, host::ToRegister(offset),
                           host::ToRegister(size - done)};
    const int64_t moved = Move(self, in, out, 3, /*waits=*/true);
    if (moved <= 0) return done > 0 ? host::ToRegister(done) : moved;
    done += moved;
  } while (done < size && FileAt(in).kind == Kind::kNeverBlocks);
  return host::ToRegister(done);
}

SYSTEM_CALL(splice, int in, off_t* /*in_offset*/, int out,
            off_t* /*out_offset*/, size_t /*size*/, int flags) {
  return Move(self, in, out, 4, (flags & SPLICE_F_NONBLOCK) == 0);
}

SYSTEM_CALL(tee, int in, int out, size_t /*size*/, int flags) {
  return Move(self, in, out, 2, (flags & SPLICE_F_NONBLOCK) == 0);
}

SYSTEM_CALL(vmsplice, int fd, iovec* /*buffers*/, size_t /*count*/, int flags) {
  const bool reads =
      (host::Call(SYS_fcntl, fd, F_GETFL) & O_ACCMODE) == O_RDONLY;
  if ((flags & SPLICE_F_NONBLOCK) == 0) {
    if (const int64_t error =
            AwaitReadiness(self, fd, reads ? POLLIN : POLLOUT)) {
      return error;
    }
  }
  self.call.arguments[3] |= SPLICE_F_NONBLOCK;
  return PassToHost(self);
}

}  // namespace rtshim
