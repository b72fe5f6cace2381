// The events that pass through files, and the jobs that they release.

#ifndef RTSHIM_SHIM_LINUX_FILE_EVENTS_H_
#define RTSHIM_SHIM_LINUX_FILE_EVENTS_H_

#include <poll.h>
#include <sys/uio.h>

#include <cstdint>
#include <span>

#include "osmodel/jobs/events.h"
#include "shim/linux/guest_thread.h"

namespace rtshim {

// How a read of `fd` stands to the thread's jobs.
struct FileWait {
  PlaceId loop;
  bool waits;  // It does its own waiting, and no poll has done that.
};
FileWait WaitOf(Caller& self, int fd);
// The same for a read that has found nothing, and is about to block.
PlaceId LoopOfBlockingRead(Caller& self, int fd);
// The thread is about to wait for any of `files`.
PlaceId LoopOfPoll(Caller& self, std::span<const pollfd> files);

// A call has moved `size` bytes, which begin in `first`.
void NoteRead(GuestThread& self, int fd, int64_t size, const iovec& first);
void NoteWritten(GuestThread& self, int fd, int64_t size, const iovec& first);
// The same for a file whose `inbox` is settled.
void NoteTaken(GuestThread& self, int fd, int64_t units, bool may_block = true);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_LINUX_FILE_EVENTS_H_
