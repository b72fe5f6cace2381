#include "shim/linux/sockets.h"

#include <netinet/in.h>
#include <netinet/tcp.h>

#include <algorithm>
#include <climits>
#include <cstddef>

#include "shim/simulation/clocks.h"
#include "shim/linux/blocking.h"
#include "shim/linux/buffers.h"
#include "shim/linux/dispatch.h"
#include "shim/linux/files.h"

namespace rtshim {
namespace {

template <typename T>
T Option(int fd, int name) {
  T value{};
  socklen_t size = sizeof(value);
  host::Call(SYS_getsockopt, fd, SOL_SOCKET, name, &value, &size);
  return value;
}

// The waits of one call, which share the socket's time-out.
class SocketWait {
 public:
  SocketWait(int fd, int16_t events, int flags)
      : fd_(fd), events_(events), flags_(flags), start_(TheKernel().now()) {}

  // Zero if it is worth trying again.
  int64_t operator()(Thread& self) const {
    if ((flags_ & (MSG_DONTWAIT | MSG_ERRQUEUE)) != 0 ||
        !WouldWait(fd_, events_)) {
      return -EAGAIN;
    }
    const Duration limit = ToDuration(ToTimespec(
        Option<timeval>(fd_, events_ == POLLIN ? SO_RCVTIMEO : SO_SNDTIMEO)));
    if (limit.is_zero()) return AwaitFile(self, fd_, events_);
    const int64_t error = AwaitFile(self, fd_, events_, {start_ + limit});
    if (error == kRestart) return -EINTR;
    return error == 0 ? 0 : -EAGAIN;
  }

 private:
  int fd_;
  int16_t events_;
  int flags_;
  Time start_;
};

// Zero for a socket that has none. IPv6 has it in the same place.
in_port_t PortOf(int fd, int64_t query) {
  sockaddr_in6 address{};
  socklen_t size = sizeof(address);
  host::Call(query, fd, &address, &size);
  const bool has_port =
      address.sin6_family == AF_INET || address.sin6_family == AF_INET6;
  return has_port ? address.sin6_port : 0;
}

// Notes whether the other end of a new connection is in this process too.
void NotePeer(int fd) {
  if (TheProcess().outside.HasRelatives()) return;
  const in_port_t port = PortOf(fd, SYS_getpeername);
  const bool own =
      port == 0 ? Option<ucred>(fd, SO_PEERCRED).pid == TheProcess().pid
                : std::ranges::any_of(KnownFiles(), [&](const auto& entry) {
                    return entry.first != fd &&
                           entry.second.kind == OpenFile::Kind::kSocket &&
                           PortOf(entry.first, SYS_getsockname) == port;
                  });
  if (!own) return;
  FileAt(fd).partner = Partner::kMostLikelyThread;
  // Nagle's algorithm would hold data back in host time.
  const int on = 1;
  host::Call(SYS_setsockopt, fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on));
}

int64_t Accept(Thread& self, int fd) {
  const SocketWait wait(fd, POLLIN, 0);
  while (Option<int>(fd, SO_ACCEPTCONN) != 0 && !IsReady(fd, POLLIN)) {
    if (const int64_t error = wait(self)) return AfterHostCall(self, error);
  }
  const int64_t accepted = NoteOpened(CallHost(self), Partner::kOutside);
  if (accepted >= 0) NotePeer(static_cast<int>(accepted));
  return AfterHostCall(self, accepted);
}

}  // namespace

int64_t ReceiveMessage(Thread& self, int fd, msghdr& message, int flags) {
  const SocketWait wait(fd, POLLIN, flags);
  int64_t size = 0;
  do {
    size = host::Call(SYS_recvmsg, fd, &message, flags | MSG_DONTWAIT);
    if (size != -EAGAIN) break;
    size = wait(self);
  } while (size == 0);
  if (size <= 0 || (flags & (MSG_WAITALL | MSG_PEEK)) != MSG_WAITALL ||
      Option<int>(fd, SO_TYPE) != SOCK_STREAM) {
    return AfterHostCall(self, size);
  }
  Buffers buffers(message.msg_iov, message.msg_iovlen);
  for (buffers.Advance(size); buffers.left() > 0 && wait(self) == 0;) {
    Buffers::List rest = buffers.Front();
    msghdr more{};
    more.msg_iov = rest.data();
    more.msg_iovlen = rest.size();
    size = host::Call(SYS_recvmsg, fd, &more, MSG_DONTWAIT);
    if (size <= 0 && size != -EAGAIN) break;
    if (size > 0) buffers.Advance(size);
  }
  return AfterHostCall(self, buffers.Result(0));
}

int64_t SendMessage(Thread& self, int fd, msghdr message, int flags) {
  if (message.msg_iovlen > IOV_MAX) return -EMSGSIZE;
  const SocketWait wait(fd, POLLOUT, flags);
  Buffers buffers(message.msg_iov, message.msg_iovlen);
  int64_t error = 0;
  while (error == 0) {
    Buffers::List rest = buffers.Front();
    message.msg_iov = rest.data();
    const int64_t size =
        host::Call(SYS_sendmsg, fd, &message, flags | MSG_DONTWAIT);
    if (size >= 0) {
      buffers.Advance(size);
      if (buffers.left() == 0) break;
      message.msg_controllen = 0;
    }
    error = size >= 0 || size == -EAGAIN ? wait(self) : size;
  }
  return AfterHostCall(self, buffers.Result(error));
}

SYSTEM_CALL(socket, int family) {
  // libc hears of message queues through netlink.
  const Partner partner =
      family == AF_NETLINK ? Partner::kMostLikelyThread : Partner::kOutside;
  return AfterHostCall(self, NoteOpened(CallHost(self), partner));
}

SYSTEM_CALL(socketpair, int /*family*/, int /*type*/, int /*protocol*/,
            const int* ends) {
  const int64_t error = CallHost(self);
  if (error == 0) {
    NoteOpened(ends[0], Partner::kThread);
    NoteOpened(ends[1], Partner::kThread);
  }
  return AfterHostCall(self, error);
}

SYSTEM_CALL(connect, int fd, const sockaddr* address, socklen_t size) {
  const auto attempt = [&] {
    return host::Call(SYS_connect, fd, address, size);
  };
  int64_t error = 0;
  if (WouldWait(fd, POLLOUT)) {
    const SocketWait wait(fd, POLLOUT, 0);
    error = Retry(self, [&] { return WithoutBlocking(fd, attempt); });
    while (error == -EINPROGRESS || error == -EALREADY) {
      if (!IsReady(fd, POLLOUT)) {
        const int64_t cut = wait(self);
        if (cut != 0) return cut == -EAGAIN ? -EINPROGRESS : cut;
      }
      error = WithoutBlocking(fd, attempt);
    }
  } else {
    error = attempt();
  }
  if (error == 0 || error == -EINPROGRESS) NotePeer(fd);
  return AfterHostCall(self, error);
}

SYSTEM_CALL(accept, int fd) { return Accept(self, fd); }
SYSTEM_CALL(accept4, int fd) { return Accept(self, fd); }

SYSTEM_CALL(recvfrom, int fd, void* data, size_t size, int flags,
            sockaddr* sender, socklen_t* sender_size) {
  iovec buffer{data, size};
  const bool wants_sender = sender != nullptr && sender_size != nullptr;
  msghdr message{
      sender, wants_sender ? *sender_size : 0, &buffer, 1, nullptr, 0, 0};
  const int64_t result = ReceiveMessage(self, fd, message, flags);
  if (result >= 0 && wants_sender) *sender_size = message.msg_namelen;
  return result;
}

SYSTEM_CALL(recvmsg, int fd, msghdr* message, int flags) {
  return message == nullptr ? -EFAULT
                            : ReceiveMessage(self, fd, *message, flags);
}

SYSTEM_CALL(recvmmsg, int fd, mmsghdr* messages, int count, int flags,
            const timespec* limit) {
  const Timeout timeout = TimeoutAfter(limit);
  int done = 0;
  while (done < count) {
    const int64_t size = ReceiveMessage(self, fd, messages[done].msg_hdr,
                                        flags & ~MSG_WAITFORONE);
    if (size < 0) return done > 0 ? done : size;
    messages[done++].msg_len = size;
    if ((flags & MSG_WAITFORONE) != 0) flags |= MSG_DONTWAIT;
    // Linux too looks at the time only after a message.
    if (timeout.time <= TheKernel().now()) break;
  }
  return done;
}

SYSTEM_CALL(sendto, int fd, void* data, size_t size, int flags,
            sockaddr* receiver, socklen_t receiver_size) {
  iovec buffer{data, size};
  return SendMessage(
      self, fd, {receiver, receiver_size, &buffer, 1, nullptr, 0, 0}, flags);
}

SYSTEM_CALL(sendmsg, int fd, const msghdr* message, int flags) {
  return message == nullptr ? -EFAULT : SendMessage(self, fd, *message, flags);
}

SYSTEM_CALL(sendmmsg, int fd, mmsghdr* messages, int count, int flags) {
  for (int done = 0; done < count; ++done) {
    const int64_t size = SendMessage(self, fd, messages[done].msg_hdr, flags);
    if (size < 0) return done > 0 ? done : size;
    messages[done].msg_len = size;
  }
  return count;
}

}  // namespace rtshim
