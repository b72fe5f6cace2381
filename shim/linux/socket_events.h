// Which socket of the process gets what another one sends. Whatever goes to or
// comes from elsewhere on a network takes a time that rtshim does not know.

#ifndef RTSHIM_SHIM_LINUX_SOCKET_EVENTS_H_
#define RTSHIM_SHIM_LINUX_SOCKET_EVENTS_H_

#include <cstdint>
#include <span>

#include "shim/linux/guest_thread.h"

namespace rtshim {

// `fd` has connected to `address`, or has begun to.
void NoteConnected(GuestThread& self, int fd, std::span<const char> address);
void NoteAccepted(GuestThread& self, int listener, int fd);
// `address` is empty for a connected socket.
void NoteSent(GuestThread& self, int fd, int64_t size,
              std::span<const char> address);
void NoteReceived(GuestThread& self, int fd, int64_t size, int flags);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_SOCKET_EVENTS_H_
