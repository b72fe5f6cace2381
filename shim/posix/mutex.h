// Mutexes, for the condition variables too.
//
// libc initialises and destroys them, so their static initialisers and
// attributes need nothing here. It also serves the robust ones and those in
// shared memory, whose layout the kernel and other processes rely on.

#ifndef RTSHIM_SHIM_POSIX_MUTEX_H_
#define RTSHIM_SHIM_POSIX_MUTEX_H_

#include <pthread.h>

#include "shim/posix/entry.h"
#include "shim/native/native_thread.h"

namespace rtshim {

bool IsLibcMutex(const pthread_mutex_t* mutex);

// For any other mutex. They return an error number.
int LockMutex(Thread& self, pthread_mutex_t* mutex, const Patience& patience);
int UnlockMutex(Thread& self, pthread_mutex_t* mutex);

}  // namespace rtshim

#endif  // RTSHIM_SHIM_POSIX_MUTEX_H_
