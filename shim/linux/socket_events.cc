#include "shim/linux/socket_events.h"

#include <netinet/in.h>
#include <sys/socket.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstring>
#include <functional>
#include <span>
#include <string_view>
#include <tuple>
#include <utility>

#include "base/host/call.h"
#include "shim/linux/file_events.h"

namespace rtshim {
namespace {

using Unit = FileTraffic::Unit;

bool IsLocal(const in_addr& address) {
  const auto first = static_cast<uint8_t>(address.s_addr);
  return first == IN_LOOPBACKNET || address.s_addr == INADDR_ANY;
}

bool IsLocal(const in6_addr& address) {
  if (IN6_IS_ADDR_V4MAPPED(&address))
    return IsLocal(in_addr{address.s6_addr32[3]});
  return IN6_IS_ADDR_LOOPBACK(&address) || IN6_IS_ADDR_UNSPECIFIED(&address);
}

// 0 for an address that has no name, or is not of this host's loopback.
PlaceId QueueAt(std::span<const char> bytes) {
  sockaddr_storage any{};
  std::memcpy(&any, bytes.data(), std::min(bytes.size(), sizeof(any)));
  uint64_t number = 0;
  if (any.ss_family == AF_INET) {
    const auto& address = reinterpret_cast<const sockaddr_in&>(any);
    if (IsLocal(address.sin_addr)) number = address.sin_port;
  } else if (any.ss_family == AF_INET6) {
    const auto& address = reinterpret_cast<const sockaddr_in6&>(any);
    if (IsLocal(address.sin6_addr)) number = address.sin6_port;
  } else if (any.ss_family == AF_UNIX && bytes.size() > sizeof(sa_family_t)) {
    std::string_view name(bytes.data() + sizeof(sa_family_t),
                          bytes.size() - sizeof(sa_family_t));
    // An abstract name begins with a zero, and may hold more.
    if (name.front() != '\0') name = name.substr(0, name.find('\0'));
    number = std::hash<std::string_view>()(name);
  }
  return number == 0 ? 0 : PlaceOf(Outside::kSocketAddresses, number);
}

PlaceId QueueBoundTo(int fd) {
  std::array<char, sizeof(sockaddr_storage)> bytes{};
  socklen_t size = bytes.size();
  if (host::Call(SYS_getsockname, fd, bytes.data(), &size) != 0) return 0;
  return QueueAt({bytes.data(), size});
}

FileTraffic& TrafficOf(GuestThread& self, int fd) {
  FileTraffic& traffic = self.files().At(fd).traffic;
  if (traffic.unit != Unit::kUnknown) return traffic;
  const int family = SocketOption<int>(fd, SO_DOMAIN);
  traffic.unit = SocketOption<int>(fd, SO_TYPE) == SOCK_STREAM ? Unit::kByte
                                                               : Unit::kMessage;
  traffic.uses_network =
      family != AF_UNIX && family != AF_NETLINK && family != AF_ALG;
  return traffic;
}

// Whether a socket of this process gets what `fd` sends there.
bool FindReceivers(GuestThread& self, int fd, PlaceId queue) {
  bool found = false;
  for (const auto& [other, file] : self.files().table().all()) {
    if (queue == 0 || file.kind != OpenFile::Kind::kSocket ||
        QueueBoundTo(other) != queue ||
        TrafficOf(self, other).unit != TrafficOf(self, fd).unit) {
      continue;
    }
    TrafficOf(self, other).has_local_sender = found = true;
  }
  return found;
}

bool MakesConnections(int fd) {
  const int type = SocketOption<int>(fd, SO_TYPE);
  return type == SOCK_STREAM || type == SOCK_SEQPACKET;
}

void NoteNetwork(GuestThread& self, const FileTraffic& traffic,
                 const char* what) {
  if (traffic.uses_network)
    self.kernel().untimed().Note(self.thread(), Doubt::kNetworkIo, what);
}

}  // namespace

void NoteConnected(GuestThread& self, int fd, std::span<const char> address) {
  FileTraffic& traffic = TrafficOf(self, fd);
  const PlaceId queue = QueueAt(address);
  traffic.last_address = queue;
  traffic.outbox = FindReceivers(self, fd, queue) ? queue : 0;
  if (!MakesConnections(fd)) return;
  if (traffic.outbox == 0) {
    NoteNetwork(self, traffic, "connect");
    return;
  }
  SendEvent(self, queue);
  const auto [inbox, outbox] = self.files().NewConnection();
  traffic.inbox = inbox;
  traffic.outbox = outbox;
  traffic.has_local_sender = true;
  self.files().unaccepted().emplace(queue, std::pair(outbox, inbox));
}

void NoteAccepted(GuestThread& self, int listener, int fd) {
  const PlaceId queue = TrafficOf(self, listener).inbox =
      QueueBoundTo(listener);
  FileTraffic& traffic = TrafficOf(self, fd);
  auto& unaccepted = self.files().unaccepted();
  if (const auto first = unaccepted.lower_bound(queue);
      first != unaccepted.end() && first->first == queue) {
    std::tie(traffic.inbox, traffic.outbox) =
        unaccepted.extract(first).mapped();
    traffic.has_local_sender = true;
  }
  NoteTaken(self, listener, 1);
}

void NoteSent(GuestThread& self, int fd, int64_t size,
              std::span<const char> address) {
  FileTraffic& traffic = TrafficOf(self, fd);
  if (!address.empty() && traffic.unit == Unit::kMessage) {
    const PlaceId queue = QueueAt(address);
    if (std::exchange(traffic.last_address, queue) != queue) traffic.outbox = 0;
  }
  // The receiver may have been bound since.
  if (traffic.outbox == 0 &&
      FindReceivers(
          self, fd,
          traffic.unit == Unit::kMessage ? traffic.last_address : 0)) {
    traffic.outbox = traffic.last_address;
  }
  if (traffic.outbox == 0) {
    NoteNetwork(self, traffic, "send");
  } else {
    SendEvent(self, traffic.outbox, traffic.unit == Unit::kByte ? size : 1);
  }
}

void NoteReceived(GuestThread& self, int fd, int64_t size, int flags) {
  FileTraffic& traffic = TrafficOf(self, fd);
  if (size <= 0 || (flags & (MSG_PEEK | MSG_ERRQUEUE)) != 0) return;
  if (traffic.inbox == 0 && traffic.has_local_sender)
    traffic.inbox = QueueBoundTo(fd);
  const FileTraffic before = traffic;
  NoteTaken(self, fd, traffic.unit == Unit::kByte ? size : 1,
            (flags & MSG_DONTWAIT) == 0);
  if (!before.has_local_sender) NoteNetwork(self, before, "recv");
}

}  // namespace rtshim
