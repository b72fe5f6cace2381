// Sockets, for read() and write() too.

#ifndef RTSHIM_SHIM_LINUX_SOCKETS_H_
#define RTSHIM_SHIM_LINUX_SOCKETS_H_

#include <sys/socket.h>

#include <cstdint>

#include "shim/native/native_thread.h"

namespace rtshim {

// As recvmsg and sendmsg.
int64_t ReceiveMessage(Thread& self, int fd, msghdr& message, int flags);
int64_t SendMessage(Thread& self, int fd, msghdr message, int flags);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_SOCKETS_H_
