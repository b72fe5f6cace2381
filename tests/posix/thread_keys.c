// Values are per thread, and destructors may block and set a value again.

#include "tests/posix/check.h"

static pthread_key_t key;

static void Destroy(void* value) {
  CHECK(pthread_getspecific(key) == NULL);
  SleepMs(1);
  Note(value);
  if (*(char*)value == 'a') pthread_setspecific(key, "b");
}

static void* Run(void* arg) {
  CHECK(pthread_getspecific(key) == NULL);
  CHECK_OK(pthread_setspecific(key, arg));
  return NULL;
}

int main(void) {
  CHECK_OK(pthread_key_create(&key, Destroy));
  CHECK_OK(pthread_setspecific(key, "main"));
  Join(Spawn(Run, "a"));
  CHECK_STR(Trace(), "ab");
  Join(Spawn(Run, "c"));
  CHECK_STR(Trace(), "abc");
  CHECK_STR(pthread_getspecific(key), "main");
  CHECK_OK(pthread_key_delete(key));
}
