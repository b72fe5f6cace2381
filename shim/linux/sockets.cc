
#include "shim/linux/sockets.h"

#include <netinet/in.h>
#include <netinet/tcp.h>

#include <algorithm>
#include <cerrno>
#include <climits>
#include <cstddef>

#include "base/host/call.h"
#include "shim/linux/blocking.h"
#include "shim/linux/handler.h"
#include "shim/linux/results.h"
#include "shim/linux/socket_events.h"

namespace rtshim {
namespace {

// The waits of one call, which share the socket's time-out.
class SocketWait {
 public:
  SocketWait(GuestThread& self, int fd, int16_t events, int flags)
      : self_(self),
        fd_(fd),
        events_(events),
        flags_(flags),
        start_(self.now()) {}

  // Zero if it is worth trying again.
  int64_t operator()() const {
    if ((flags_ & (MSG_DONTWAIT | MSG_ERRQUEUE)) != 0 ||
        !WouldWait(fd_, events_)) {
      return -EAGAIN;
    }
    const Duration limit =
        ToClockTime(SocketOption<timeval>(
                        fd_, events_ == POLLIN ? SO_RCVTIMEO : SO_SNDTIMEO))
            .length();
    if (limit.is_zero()) return AwaitFile(self_, fd_, events_);
    const int64_t error = AwaitFile(
        self_, fd_, events_, {.time = start_ + limit, .is_relative = true});
    if (error == kRestart) return -EINTR;
    return error == 0 ? 0 : -EAGAIN;
  }

 private:
  GuestThread& self_;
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
void NotePeer(GuestThread& self, int fd) {
  if (self.host_waits().HasRelatives()) return;
  const in_port_t port = PortOf(fd, SYS_getpeername);
  const bool own =
      port == 0
          ? SocketOption<ucred>(fd, SO_PEERCRED).pid == self.process().pid()
          : std::ranges::any_of(
                self.files().table().all(), [&](const auto& entry) {
                  return entry.first != fd &&
                         entry.second.kind == OpenFile::Kind::kSocket &&
                         PortOf(entry.first, SYS_getsockname) == port;
                });
  if (!own) return;
  self.files().At(fd).partner = Partner::kMostLikelyThread;
  // Nagle's algorithm would hold data back in host time.
  const int on = 1;
  host::Call(SYS_setsockopt, fd, IPPROTO_TCP, TCP_NODELAY, &on, sizeof(on));
}

int64_t Accept(GuestThread& self, int fd) {
  const SocketWait wait(self, fd, POLLIN, 0);
  while (SocketOption<int>(fd, SO_ACCEPTCONN) != 0 && !IsReady(fd, POLLIN)) {
    if (const int64_t error = wait()) return self.AfterHostCall(error);
  }
  const int64_t accepted =
      self.files().NoteOpened(self.CallHost(), Partner::kOutside);
  if (accepted >= 0) {
    NotePeer(self, static_cast<int>(accepted));
    NoteAccepted(self, fd, static_cast<int>(accepted));
  }
  return self.AfterHostCall(accepted);
}

// It points into `buffers`.
msghdr ToHost(const GuestMemory& memory, const MessageHeader& header,
              Buffers::List& buffers) {
  return {memory.At(header.name),
          header.name_size,
          buffers.data(),
          buffers.size(),
          memory.At(header.control),
          header.control_size,
          header.flags};
}

// For a header that is not valid. Linux looks at the descriptor first.
int64_t RefuseHeader(GuestThread& self, int fd, int64_t error) {
  const int64_t without_header = host::Call(SYS_recvmsg, fd, nullptr, 0);
  return self.AfterHostCall(without_header == -EFAULT ? error : without_header);
}

// As recvmsg, or with `sends` as sendmsg.
int64_t Transfer(GuestThread& self, int fd, GuestPtr<MessageHeader> place,
                 int flags, bool sends) {
  const GuestAbi& abi = self.abi();
  if (!abi.CanRead(place)) return RefuseHeader(self, fd, -EFAULT);
  MessageHeader header = self.Read(place);
  if (header.buffer_count > IOV_MAX) return RefuseHeader(self, fd, -EMSGSIZE);
  if (!abi.CanRead(header.buffers, header.buffer_count)) {
    return RefuseHeader(self, fd, -EFAULT);
  }
  const Buffers buffers(abi, header.buffers, header.buffer_count);
  if (sends) return SendMessage(self, fd, header, buffers, flags);
  const int64_t size = ReceiveMessage(self, fd, header, buffers, flags);
  if (size < 0) return size;
  if (!abi.CanWrite(place)) return -EFAULT;
  self.Write(place, header);
  return size;
}

// One of an array of mmsghdr, each of which is a header and a word for the
// size.
int64_t TransferOne(GuestThread& self, int fd, Address messages, int index,
                    int flags, bool sends) {
  const size_t header_size = self.abi().SizeOf<MessageHeader>();
  const Address message =
      messages + index * (header_size + self.abi().word_size());
  const int64_t size = Transfer(self, fd, {message}, flags, sends);
  if (size >= 0) {
    self.Write(GuestPtr<uint32_t>{message + header_size},
               static_cast<uint32_t>(size));
  }
  return size;
}

}  // namespace

int64_t ReceiveMessage(GuestThread& self, int fd, MessageHeader& header,
                       Buffers buffers, int flags) {
  Buffers::List all = buffers.Front();
  msghdr message = ToHost(self.memory(), header, all);
  const SocketWait wait(self, fd, POLLIN, flags);
  int64_t size = 0;
  do {
    size = host::Call(SYS_recvmsg, fd, &message, flags | MSG_DONTWAIT);
    if (size != -EAGAIN) break;
    size = wait();
  } while (size == 0);
  header.name_size = message.msg_namelen;
  header.control_size = message.msg_controllen;
  header.flags = message.msg_flags;
  NoteReceived(self, fd, size, flags);
  if (size <= 0 || (flags & (MSG_WAITALL | MSG_PEEK)) != MSG_WAITALL ||
      SocketOption<int>(fd, SO_TYPE) != SOCK_STREAM) {
    return self.AfterHostCall(size);
  }
  for (buffers.Advance(size); buffers.left() > 0 && wait() == 0;) {
    Buffers::List rest = buffers.Front();
    msghdr more{};
    more.msg_iov = rest.data();
    more.msg_iovlen = rest.size();
    size = host::Call(SYS_recvmsg, fd, &more, MSG_DONTWAIT);
    if (size <= 0 && size != -EAGAIN) break;
    NoteReceived(self, fd, size, MSG_DONTWAIT);
    if (size > 0) buffers.Advance(size);
  }
  return self.AfterHostCall(buffers.Result(0));
}

int64_t SendMessage(GuestThread& self, int fd, const MessageHeader& header,
                    Buffers buffers, int flags) {
  const SocketWait wait(self, fd, POLLOUT, flags);
  bool sends_control = true;
  int64_t error = 0;
  while (error == 0) {
    Buffers::List rest = buffers.Front();
    msghdr message = ToHost(self.memory(), header, rest);
    if (!sends_control) message.msg_controllen = 0;
    const int64_t size =
        host::Call(SYS_sendmsg, fd, &message, flags | MSG_DONTWAIT);
    if (size >= 0) {
      NoteSent(self, fd, size,
               self.memory().Bytes(header.name,
                                   header.name != 0 ? header.name_size : 0));
      buffers.Advance(size);
      if (buffers.left() == 0) break;
      sends_control = false;
    }
    error = size >= 0 || size == -EAGAIN ? wait() : size;
  }
  return self.AfterHostCall(buffers.Result(error));
}

SYSTEM_CALL(socket, int family) {
  // libc hears of message queues through netlink.
  const Partner partner =
      family == AF_NETLINK ? Partner::kMostLikelyThread : Partner::kOutside;
  return self.AfterHostCall(self.files().NoteOpened(self.CallHost(), partner));
}

SYSTEM_CALL(connect, int fd, Address address, uint32_t size) {
  const auto attempt = [&] { return self.CallHost(); };
  int64_t error = 0;
  if (WouldWait(fd, POLLOUT)) {
    const SocketWait wait(self, fd, POLLOUT, 0);
    error = Retry(self, [&] { return WithoutBlocking(fd, attempt); });
    while (error == -EINPROGRESS || error == -EALREADY) {
      if (!IsReady(fd, POLLOUT)) {
        const int64_t cut = wait();
        if (cut != 0) return cut == -EAGAIN ? -EINPROGRESS : cut;
      }
      error = WithoutBlocking(fd, attempt);
    }
  } else {
    error = attempt();
  }
  if (error == 0 || error == -EINPROGRESS) {
    NotePeer(self, fd);
    NoteConnected(self, fd, self.memory().Bytes(address, size));
  }
  return self.AfterHostCall(error);
}

SYSTEM_CALL(accept, int fd) { return Accept(self, fd); }
SYSTEM_CALL(accept4, int fd) { return Accept(self, fd); }

SYSTEM_CALL(recvfrom, int fd, Address data, size_t size, int flags,
            Address sender, GuestPtr<uint32_t> sender_size) {
  const bool wants_sender = sender != 0 && sender_size;
  MessageHeader header;
  header.name = sender;
  header.name_size = wants_sender ? self.Read(sender_size) : 0;
  const int64_t result = ReceiveMessage(
      self, fd, header, Buffers(self.memory(), {data, size}), flags);
  if (result >= 0 && wants_sender) self.Write(sender_size, header.name_size);
  return result;
}

SYSTEM_CALL(recvmsg, int fd, GuestPtr<MessageHeader> message, int flags) {
  return Transfer(self, fd, message, flags, /*sends=*/false);
}

SYSTEM_CALL(recvmmsg, int fd, Address messages, int count, int flags,
            GuestPtr<ClockTime> limit) {
  const Timeout timeout = TimeoutAfter(self, self.ReadIfGiven(limit));
  int done = 0;
  while (done < count) {
    const int64_t size = TransferOne(self, fd, messages, done,
                                     flags & ~MSG_WAITFORONE, /*sends=*/false);
    if (size < 0) return done > 0 ? done : size;
    ++done;
    if ((flags & MSG_WAITFORONE) != 0) flags |= MSG_DONTWAIT;
    // Linux too looks at the time only after a message.
    if (timeout.time <= self.now()) break;
  }
  return done;
}

SYSTEM_CALL(sendto, int fd, Address data, size_t size, int flags,
            Address receiver, uint32_t receiver_size) {
  MessageHeader header;
  header.name = receiver;
  header.name_size = receiver_size;
  return SendMessage(self, fd, header, Buffers(self.memory(), {data, size}),
                     flags);
}

SYSTEM_CALL(sendmsg, int fd, GuestPtr<MessageHeader> message, int flags) {
  return Transfer(self, fd, message, flags, /*sends=*/true);
}

SYSTEM_CALL(sendmmsg, int fd, Address messages, int count, int flags) {
  for (int done = 0; done < count; ++done) {
    const int64_t size =
        TransferOne(self, fd, messages, done, flags, /*sends=*/true);
    if (size < 0) return done > 0 ? done : size;
  }
  return count;
}

}  // namespace rtshim
