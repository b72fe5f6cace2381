// stdio. A buffered stream is memory that threads share without a system call,
// so its use is an ordering point: lines come out in virtual-time order. A
// stream that only one thread has used needs none.

#include <array>
#include <cstdarg>
#include <cstddef>
#include <cstdio>

#include "shim/posix/entry.h"

extern "C" int __vfprintf_chk(FILE*, int, const char*, va_list);
extern "C" int __isoc23_vfscanf(FILE*, const char*, va_list);

namespace rtshim {
namespace {

struct User {
  const NativeThread* thread = nullptr;
  bool shared = false;
};

// By descriptor, which unlike an address is the same in every run.
constinit std::array<User, 64> users;

void Order(FILE* stream) {
  PrepareForLibc();
  const Worker& worker = Worker::Current();
  if (!worker.in_program() || worker.thread->process().threads().size() == 1)
    return;
  if (stream != nullptr && stream->_fileno > STDERR_FILENO) {
    User& user = users[stream->_fileno % users.size()];
    user.shared |= user.thread != nullptr && user.thread != worker.thread;
    user.thread = worker.thread;
    if (!user.shared) return;
  }
  const bool others_may_be_due =
      worker.thread->simulation().meter().charges_host_time() ||
      worker.shared.budget <= worker.shared.order_limit;
  if (others_may_be_due) worker.executor->TakeTurn(nullptr);
}

}  // namespace

// A function that takes a va_list, as the body of its variadic form.
#define WITH_LIST(call)      \
  va_list list;              \
  va_start(list, format);    \
  const int result = (call); \
  va_end(list);              \
  return result

#define ORDERED(stream, name) (Order(stream), NEXT(name))

extern "C" {

// libc's header has inline definitions under these names.
int PrintList(const char* format, va_list list) asm("vprintf");
int PutChar(int c) asm("putchar");
int GetChar() asm("getchar");
ssize_t GetLine(char** line, size_t* size, FILE* stream) asm("getline");

int vfprintf(FILE* stream, const char* format, va_list list) {
  return ORDERED(stream, vfprintf)(stream, format, list);
}
int PrintList(const char* format, va_list list) {
  return vfprintf(stdout, format, list);
}
int printf(const char* format, ...) { WITH_LIST(PrintList(format, list)); }
int fprintf(FILE* stream, const char* format, ...) {
  WITH_LIST(vfprintf(stream, format, list));
}

int __vfprintf_chk(FILE* stream, int flag, const char* format, va_list list) {
  return ORDERED(stream, __vfprintf_chk)(stream, flag, format, list);
}
int __vprintf_chk(int flag, const char* format, va_list list) {
  return __vfprintf_chk(stdout, flag, format, list);
}
int __printf_chk(int flag, const char* format, ...) {
  WITH_LIST(__vfprintf_chk(stdout, flag, format, list));
}
int __fprintf_chk(FILE* stream, int flag, const char* format, ...) {
  WITH_LIST(__vfprintf_chk(stream, flag, format, list));
}

int __isoc99_vfscanf(FILE*, const char*, va_list);
int __isoc99_scanf(const char* format, ...) {
  Order(stdin);
  WITH_LIST(__isoc99_vfscanf(stdin, format, list));
}
int __isoc99_fscanf(FILE* stream, const char* format, ...) {
  Order(stream);
  WITH_LIST(__isoc99_vfscanf(stream, format, list));
}

// What the headers of glibc 2.38 and later call. An older glibc lacks them, and
// so no program that runs on it calls them.
int __isoc23_scanf(const char* format, ...) {
  WITH_LIST(ORDERED(stdin, __isoc23_vfscanf)(stdin, format, list));
}

int __isoc23_fscanf(FILE* stream, const char* format, ...) {
  WITH_LIST(ORDERED(stream, __isoc23_vfscanf)(stream, format, list));
}

int puts(const char* text) { return ORDERED(stdout, puts)(text); }
int PutChar(int c) { return putc(c, stdout); }
int fputs(const char* text, FILE* stream) {
  return ORDERED(stream, fputs)(text, stream);
}
int fputc(int c, FILE* stream) { return ORDERED(stream, fputc)(c, stream); }
int putc(int c, FILE* stream) { return ORDERED(stream, putc)(c, stream); }
size_t fwrite(const void* data, size_t size, size_t count, FILE* stream) {
  return ORDERED(stream, fwrite)(data, size, count, stream);
}
int fflush(FILE* stream) { return ORDERED(stream, fflush)(stream); }

char* fgets(char* line, int size, FILE* stream) {
  return ORDERED(stream, fgets)(line, size, stream);
}
int fgetc(FILE* stream) { return ORDERED(stream, fgetc)(stream); }
int getc(FILE* stream) { return ORDERED(stream, getc)(stream); }
int GetChar() { return getc(stdin); }
size_t fread(void* data, size_t size, size_t count, FILE* stream) {
  return ORDERED(stream, fread)(data, size, count, stream);
}
ssize_t getdelim(char** line, size_t* size, int delimiter, FILE* stream) {
  return ORDERED(stream, getdelim)(line, size, delimiter, stream);
}
ssize_t __getdelim(char** line, size_t* size, int delimiter, FILE* stream) {
  return getdelim(line, size, delimiter, stream);
}
ssize_t GetLine(char** line, size_t* size, FILE* stream) {
  return getdelim(line, size, '\n', stream);
}

// libc's lock waits on a futex, so it holds across a preemption.
void flockfile(FILE* stream) noexcept {
  OrderForLibc();
  NEXT(flockfile)(stream);
}
int ftrylockfile(FILE* stream) noexcept {
  OrderForLibc();
  return NEXT(ftrylockfile)(stream);
}
void funlockfile(FILE* stream) noexcept {
  OrderForLibc();
  NEXT(funlockfile)(stream);
}

}  // extern "C"

}  // namespace rtshim
