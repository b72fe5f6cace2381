// Keeps the runtime's static objects out of the program's heap.
//
// libc notes exit handlers in blocks from malloc, and every source file that
// includes <iostream> registers one. The program's addresses, and so its cache
// misses, would change with the number of the runtime's files. So the runtime
// registers none of its own (see --wrap in shim/BUILD), and a fixed number of
// empty ones: as many as release 500ea53 had, whose results thus stay the same.

extern "C" int __real___cxa_atexit(void (*handler)(void*), void* argument,
                                   void* library);

extern "C" int __wrap___cxa_atexit(void (* /*handler*/)(void*),
                                   void* /*argument*/, void* /*library*/) {
  return 0;
}

namespace {

constexpr int kExitHandlers = 201;

[[gnu::constructor]] void RegisterEmptyHandlers() {
  for (int i = 0; i < kExitHandlers; ++i) {
    __real___cxa_atexit([](void*) {}, nullptr, nullptr);
  }
}

}  // namespace
