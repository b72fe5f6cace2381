#include "shim/native/host/streams.h"

#include <dlfcn.h>
#include <poll.h>
#include <stdio_ext.h>

#include "base/host/call.h"

// glibc's list of open streams.
extern "C" FILE* _IO_list_all;

namespace rtshim::host {

void FlushStreams() {
  using Flush = void (*)(void*);
  void* const cout = dlsym(RTLD_DEFAULT, "_ZSt4cout");
  const auto flush =
      reinterpret_cast<Flush>(dlsym(RTLD_DEFAULT, "_ZNSo5flushEv"));
  for (FILE* file = _IO_list_all; file != nullptr; file = file->_chain) {
    __fsetlocking(file, FSETLOCKING_BYCALLER);
    // A full pipe whose reader is one of the threads would never drain.
    pollfd ready{.fd = file->_fileno, .events = POLLOUT, .revents = 0};
    if (__fpending(file) > 0 && Call(SYS_poll, &ready, 1, 1000) > 0) {
      fflush_unlocked(file);
    }
  }
  const bool constructed =
      cout != nullptr && *static_cast<void**>(cout) != nullptr;
  if (constructed && flush != nullptr) flush(cout);
}

}  // namespace rtshim::host
