// Sockets, for read() and write() too.

#ifndef RTSHIM_SHIM_LINUX_SOCKETS_H_
#define RTSHIM_SHIM_LINUX_SOCKETS_H_

#include <cstdint>

#include "shim/linux/buffers.h"
#include "shim/linux/guest_thread.h"
#include "shim/linux/layouts.h"

namespace rtshim {

// As recvmsg and sendmsg, with `buffers` in place of those in `header`.
int64_t ReceiveMessage(GuestThread& self, int fd, MessageHeader& header,
                       Buffers buffers, int flags);
int64_t SendMessage(GuestThread& self, int fd, const MessageHeader& header,
                    Buffers buffers, int flags);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_SOCKETS_H_
