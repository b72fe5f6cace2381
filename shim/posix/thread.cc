// The few thread calls that say more than their system calls do.

#include <pthread.h>
#include <threads.h>

#include <cerrno>
#include <cstddef>
#include <cstring>

#include "base/host/call.h"
#include "osmodel/process/lifecycle.h"
#include "shim/posix/entry.h"

namespace rtshim {
namespace {

// The host's signal frames and the runtime share a thread's stack.
constexpr size_t kLeastStack = 128 << 10;

}  // namespace

extern "C" {

int pthread_create(pthread_t* handle, const pthread_attr_t* attributes,
                   void* (*start)(void*), void* argument) noexcept {
  PrepareForLibc();
  pthread_attr_t roomier;
  if (attributes != nullptr) {
    void* bottom = nullptr;
    size_t size = 0;
    pthread_attr_getstack(attributes, &bottom, &size);
    const bool own_stack = host::ToRegister(bottom) + size != 0;
    if (!own_stack && size != 0 && size < kLeastStack) {
      roomier = *attributes;
      pthread_attr_setstacksize(&roomier, kLeastStack);
      attributes = &roomier;
    }
  }
  OrderForLibc();  // For its cache of stacks.
  CurrentThread().next_start_function = reinterpret_cast<Address>(start);
  return NEXT(pthread_create)(handle, attributes, start, argument);
}

int thrd_create(thrd_t* handle, thrd_start_t start, void* argument) {
  OrderForLibc();
  CurrentThread().next_start_function = reinterpret_cast<Address>(start);
  return NEXT(thrd_create)(handle, start, argument);
}

int pthread_cancel(pthread_t handle) {
  OrderForLibc();
  if (const int error = NEXT(pthread_cancel)(handle)) return error;
  const Call call;
  if (Thread* thread = call.executor.ThreadByHandle(handle)) {
    RequestCancellation(call.self, *thread);
  }
  return 0;
}

int pthread_setcancelstate(int state, int* old) {
  if (InProgram() &&
      (state == PTHREAD_CANCEL_ENABLE || state == PTHREAD_CANCEL_DISABLE)) {
    CurrentThread().thread().cancel_disabled = state == PTHREAD_CANCEL_DISABLE;
  }
  return NEXT(pthread_setcancelstate)(state, old);
}

int pthread_setname_np(pthread_t handle, const char* name) noexcept {
  if (std::strlen(name) > kLongestThreadName) return ERANGE;
  const Call call;
  call.self.PayForSystemCall();
  Thread* thread = call.executor.ThreadByHandle(handle);
  if (thread == nullptr) return ENOENT;
  Rename(call.self, *thread, name);
  return 0;
}

int pthread_getname_np(pthread_t handle, char* name, size_t size) noexcept {
  if (size <= kLongestThreadName) return ERANGE;
  const Call call;
  call.self.PayForSystemCall();
  const Thread* thread = call.executor.ThreadByHandle(handle);
  if (thread == nullptr) return ENOENT;
  std::memcpy(name, thread->name.c_str(), thread->name.size() + 1);
  return 0;
}

}  // extern "C"

}  // namespace rtshim
