// What the cache model needs of the program's side.

#include <cstdint>
#include <cstring>

#include "base/host/call.h"
#include "shim/native/host/host.h"
#include "shim/native/native_executor.h"

namespace rtshim {

extern "C" {

uint64_t __rtshim_string_size(const char* string) {
  return string == nullptr ? 1 : std::strlen(string) + 1;
}

// Starts the program's frames at a page's start. Otherwise the place of an
// aligned local would depend on the size of the environment.
// NOLINTNEXTLINE(bugprone-reserved-identifier,readability-identifier-naming)
int __libc_start_main(void* main, int count, char** arguments, void* init,
                      void* fini, void* loader_fini, void* stack_end) {
  alignas(4096) volatile char top = 0;
  Worker& worker = Worker::Current();
  const bool was_in_program = worker.in_program();
  worker.set_in_program(false);
  worker.executor->code().layout().MoveMainStack(
      host::ToRegister(&top), worker.executor->simulation().meter().memory());
  auto* const start = reinterpret_cast<decltype(&__libc_start_main)>(
      host::NextDefinition("__libc_start_main"));
  worker.set_in_program(was_in_program);
  return start(main, count, arguments, init, fini, loader_fini, stack_end) +
         top;
}

}  // extern "C"

}  // namespace rtshim
