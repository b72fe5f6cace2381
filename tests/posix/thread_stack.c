// A thread gets the stack it asks for, and pthread_getattr_np describes it.

#include "tests/posix/check.h"

static char own_stack[256 << 10] __attribute__((aligned(4096)));

static void* CheckStack(void* least) {
  pthread_attr_t attr;
  void* base;
  size_t size;
  CHECK_OK(pthread_getattr_np(pthread_self(), &attr));
  CHECK_OK(pthread_attr_getstack(&attr, &base, &size));
  CHECK_RANGE((char*)__builtin_frame_address(0) - (char*)base, 0, size);
  CHECK_GE(size, (size_t)least);
  return base;
}

static void* UseTwelveMegabytes(void* arg) {
  volatile char buffer[12 << 20];
  for (size_t i = 0; i < sizeof buffer; i += 1 << 16) buffer[i] = 1;
  return CheckStack((void*)sizeof buffer);
}

int main(void) {
  CheckStack(NULL);
  pthread_attr_t attr;
  pthread_t thread;
  pthread_attr_init(&attr);
  CHECK_EQ(pthread_attr_setstacksize(&attr, 1), EINVAL);
  CHECK_OK(pthread_attr_setstacksize(&attr, 16 << 20));
  CHECK_OK(pthread_create(&thread, &attr, UseTwelveMegabytes, NULL));
  Join(thread);
  CHECK_OK(pthread_attr_setstack(&attr, own_stack, sizeof own_stack));
  CHECK_OK(pthread_create(&thread, &attr, CheckStack, (void*)sizeof own_stack));
  CHECK_EQ(Join(thread), own_stack);
}
