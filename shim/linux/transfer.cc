// Reading and writing. The host is asked only for what it can do at once.

#include <fcntl.h>
#include <sys/ioctl.h>
#include <sys/uio.h>
#include <termios.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <cstddef>
#include <cstdint>

#include "base/host/call.h"
#include "shim/linux/blocking.h"
#include "shim/linux/file_events.h"
#include "shim/linux/handler.h"
#include "shim/linux/sockets.h"

namespace rtshim {
namespace {

using Kind = OpenFile::Kind;

bool CanBlock(GuestThread& self, int fd) {
  return self.files().At(fd).kind != Kind::kNeverBlocks;
}

// Returns zero once a call for `events` would not block.
int64_t AwaitReadiness(GuestThread& self, int fd, int16_t events,
                       Timeout timeout = {}) {
  if (!CanBlock(self, fd)) return 0;
  while (!IsReady(fd, events) && WouldWait(fd, events)) {
    if (const int64_t error = AwaitFile(self, fd, events, timeout))
      return error;
  }
  return 0;
}

// A raw terminal may be set to give up.
Timeout TerminalTimeout(const Caller& self, int fd) {
  termios settings{};
  host::Call(SYS_ioctl, fd, TCGETS, &settings);
  if ((settings.c_lflag & ICANON) != 0 || settings.c_cc[VMIN] != 0) return {};
  return TimeoutAfter(
      self, ClockTime::From(Duration::Millis(100) * settings.c_cc[VTIME]));
}

int64_t ReadModel(GuestThread& self, int fd, const iovec& buffer) {
  const auto model = self.files().ModelAt<ModelFile>(fd);
  for (;;) {
    const int64_t size = model->Read(
        self, {static_cast<char*>(buffer.iov_base), buffer.iov_len});
    const auto [loop, waits] = WaitOf(self, fd);
    if (size > 0) model->BeginJobs(self, loop, waits);
    // A thread may spin on the file instead of waiting.
    if (size == -EAGAIN && waits) EndJobAt(self, loop);
    if (size != -EAGAIN || !WouldWait(fd, POLLIN))
      return self.AfterHostCall(size);
    if (const int64_t error = AwaitFile(self, fd, POLLIN)) return error;
  }
}

int64_t Read(GuestThread& self, int fd, const Buffers& buffers) {
  if (buffers.left() == 0) return self.PassToHost();
  const OpenFile& file = self.files().At(fd);
  if (file.model != nullptr) return ReadModel(self, fd, buffers.all().front());
  if (file.kind == Kind::kSocket) {
    MessageHeader header;
    return ReceiveMessage(self, fd, header, buffers, 0);
  }
  const int64_t error = AwaitReadiness(
      self, fd, POLLIN,
      file.kind == Kind::kTerminal ? TerminalTimeout(self, fd) : Timeout());
  if (error == -ETIMEDOUT) return 0;
  if (error != 0) return error;
  const int64_t size = self.CallHost();
  NoteRead(self, fd, size, buffers.all().front());
  return self.AfterHostCall(size);
}

int64_t Write(GuestThread& self, int fd, Buffers buffers) {
  const OpenFile file = self.files().At(fd);
  if (file.model != nullptr) return -EINVAL;
  if (file.kind == Kind::kSocket) {
    return SendMessage(self, fd, {}, buffers, 0);
  }
  if (buffers.left() == 0) return self.PassToHost();
  if (!WouldWait(fd, POLLOUT)) {
    const int64_t size = self.CallHost();
    NoteWritten(self, fd, size, buffers.all().front());
    return self.AfterHostCall(size);
  }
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
    NoteWritten(self, fd, error, part.front());
    if (error > 0) buffers.Advance(error);
    if (error == -EAGAIN) error = AwaitFile(self, fd, POLLOUT);
    if (error < 0 || file.kind == Kind::kOther) break;
  }
  return self.AfterHostCall(buffers.Result(error));
}

// For the thread's call, which begins like readv or writev.
template <typename Transfer>
int64_t WithArray(GuestThread& self, Transfer transfer) {
  const int fd = static_cast<int>(self.call.arguments[0]);
  const auto array =
      FromArgument<GuestPtr<GuestBuffer>>(self.call.arguments[1]);
  const size_t count = self.call.arguments[2];
  if (!CanBlock(self, fd) || !array || count > IOV_MAX)
    return self.PassToHost();
  return transfer(self, fd, Buffers(self.abi(), array, count));
}

// The call moves data from `in` to `out`, and may move less than it was asked.
int64_t Move(GuestThread& self, int in, int out, int size_argument,
             bool waits) {
  while (waits) {
    int64_t error = AwaitReadiness(self, in, POLLIN);
    if (error == 0) error = AwaitReadiness(self, out, POLLOUT);
    if (error != 0) return error;
    waits = !IsReady(in, POLLIN) && WouldWait(in, POLLIN);
  }
  if (CanBlock(self, out)) {
    int64_t& size = self.call.arguments[size_argument];
    size = static_cast<int64_t>(std::min<uint64_t>(size, PIPE_BUF));
  }
  return self.PassToHost();
}

}  // namespace

SYSTEM_CALL(read, int fd, Address data, size_t size) {
  if (!CanBlock(self, fd)) return self.PassToHost();
  return Read(self, fd, Buffers(self.memory(), {data, size}));
}

SYSTEM_CALL(readv) { return WithArray(self, Read); }

SYSTEM_CALL(preadv2, int /*fd*/, Address /*buffers*/, size_t /*count*/,
            int64_t offset, int64_t /*unused*/, int flags) {
  if (offset != -1 || (flags & RWF_NOWAIT) != 0) return self.PassToHost();
  return WithArray(self, Read);
}

SYSTEM_CALL(write, int fd, Address data, size_t size) {
  if (!CanBlock(self, fd)) return self.PassToHost();
  return Write(self, fd, Buffers(self.memory(), {data, size}));
}

SYSTEM_CALL(writev) { return WithArray(self, Write); }

SYSTEM_CALL(pwritev2, int /*fd*/, Address /*buffers*/, size_t /*count*/,
            int64_t offset, int64_t /*unused*/, int flags) {
  if (offset != -1 || (flags & RWF_NOWAIT) != 0) return self.PassToHost();
  return WithArray(self, Write);
}

SYSTEM_CALL(sendfile, int out, int in, Address /*offset*/, size_t size) {
  // Callers count on the whole of a file being sent.
  size_t done = 0;
  do {
    self.call.arguments[3] = host::ToRegister(size - done);
    const int64_t moved = Move(self, in, out, 3, /*waits=*/true);
    if (moved <= 0) return done > 0 ? host::ToRegister(done) : moved;
    done += moved;
  } while (done < size && !CanBlock(self, in));
  return host::ToRegister(done);
}

SYSTEM_CALL(splice, int in, Address /*in_offset*/, int out,
            Address /*out_offset*/, size_t /*size*/, int flags) {
  return Move(self, in, out, 4, (flags & SPLICE_F_NONBLOCK) == 0);
}

SYSTEM_CALL(tee, int in, int out, size_t /*size*/, int flags) {
  return Move(self, in, out, 2, (flags & SPLICE_F_NONBLOCK) == 0);
}

SYSTEM_CALL(vmsplice, int fd, Address /*buffers*/, size_t /*count*/,
            int flags) {
  const bool reads =
      (host::Call(SYS_fcntl, fd, F_GETFL) & O_ACCMODE) == O_RDONLY;
  if ((flags & SPLICE_F_NONBLOCK) == 0) {
    if (const int64_t error =
            AwaitReadiness(self, fd, reads ? POLLIN : POLLOUT)) {
      return error;
    }
  }
  self.call.arguments[3] |= SPLICE_F_NONBLOCK;
  return self.PassToHost();
}

}  // namespace rtshim
