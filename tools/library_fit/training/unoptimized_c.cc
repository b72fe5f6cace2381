// Small functions of the C library, and the forms that _FORTIFY_SOURCE calls.

#include <arpa/inet.h>
#include <malloc.h>
#include <pthread.h>
#include <sched.h>
#include <sys/select.h>
#include <unistd.h>

#include <cfenv>
#include <cinttypes>
#include <cmath>
#include <csetjmp>
#include <csignal>
#include <cstdarg>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <ctime>

#include "training.h"

extern "C" {
int __asprintf_chk(char**, int, const char*, ...);
int __dprintf_chk(int, int, const char*, ...);
int __vasprintf_chk(char**, int, const char*, va_list);
int __vdprintf_chk(int, int, const char*, va_list);
int __vprintf_chk(int, const char*, va_list);
int __vsprintf_chk(char*, int, size_t, const char*, va_list);
int __xpg_strerror_r(int, char*, size_t);
size_t __fread_chk(void*, size_t, size_t, size_t, FILE*);
void __explicit_bzero_chk(void*, size_t, size_t);
long __fdelt_chk(long);  // NOLINT(google-runtime-int)
[[noreturn]] void __longjmp_chk(std::jmp_buf, int);
// The compiler would expand it.
void* CheckedCopy(void*, const void*, size_t, size_t) asm("__mempcpy_chk");
}

namespace training {
namespace {

char buffer[4096];

void PrintList(int kind, const char* format, ...) {
  va_list list;
  va_start(list, format);
  char* text = nullptr;
  if (kind == 0) std::vprintf(format, list);
  if (kind == 1) __vprintf_chk(1, format, list);
  if (kind == 2) __vdprintf_chk(1, 1, format, list);
  if (kind == 3) __vsprintf_chk(buffer, 1, sizeof(buffer), format, list);
  if (kind == 4 && __vasprintf_chk(&text, 1, format, list) > 0) std::free(text);
  va_end(list);
}

void TrainPrinting() {
  for (const char* format : {"done\n", "job %d of %d\n"}) {
    for (int kind = 0; kind < 5; ++kind) MEASURE(PrintList(kind, format, i, i));
    MEASURE(__dprintf_chk(1, 1, format, i, i));
    MEASURE(char* text = nullptr; __asprintf_chk(&text, 1, format, i, i);
            std::free(text));
  }
  MEASURE(flockfile(stdout); funlockfile(stdout));
  MEASURE(ftrylockfile(stdout); funlockfile(stdout));
  Measure([](int) { fputc_unlocked('a', stdout); }, 9000);
  Measure([](int) { putchar_unlocked('a'); }, 9000);
  MEASURE(fputc_unlocked('a', stdout); fflush_unlocked(stdout));
  FILE* zeros = std::fopen("/dev/zero", "r");
  Measure([&](int) { Hide(fgetc_unlocked(zeros)); }, 9000);
  for (const size_t n : {1, 8, 100, 1000})
    MEASURE(Hide(__fread_chk(buffer, sizeof(buffer), 1, n, zeros)));
  MEASURE(setlinebuf(zeros));
  MEASURE(std::setbuf(zeros, nullptr));
  // The real standard error has the experiments' names.
  FILE* const labels = stderr;
  FILE* const sink = std::fopen("/dev/null", "w");
  std::setbuf(sink, nullptr);
  std::fputc('a', sink);
  for (const size_t n : {4, 20, 200}) {
    const std::string text = RandomText(n);
    MEASURE(stderr = sink; errno = EINTR; std::perror(text.c_str());
            stderr = labels);
  }
  MEASURE(Hide(strerror_r(EINTR, buffer, 64)));
  MEASURE(Hide(__xpg_strerror_r(EINTR, buffer, 64)));
}

void TrainBytes() {
  for (const size_t n : kSizes) {
    static char source[sizeof(buffer)];
    MEASURE(CheckedCopy(buffer, source, n, sizeof(buffer)));
    MEASURE(bzero(buffer, n));
    MEASURE(explicit_bzero(buffer, n));
    MEASURE(__explicit_bzero_chk(buffer, n, sizeof(buffer)));
  }
  MEASURE(std::free(memalign(64, 256)));
  MEASURE(Hide(::isblank(i)));
  MEASURE(Hide(::iscntrl(i)));
  MEASURE(Hide(::isgraph(i)));
  MEASURE(Hide(htonl(i)));
  MEASURE(Hide(htons(i)));
  MEASURE(Hide(ntohl(i)));
  MEASURE(Hide(ntohs(i)));
  const in_addr address = {inet_addr("192.0.2.17")};
  MEASURE(Hide(inet_addr("192.0.2.17")));
  MEASURE(Hide(inet_ntoa(address)));
  MEASURE(Hide(inet_ntop(AF_INET, &address, buffer, 64)));
}

void TrainDates() {
  const std::time_t now = 1'700'000'000;
  std::tm date = *std::gmtime(&now);
  MEASURE(Hide(std::difftime(now, i)));
  MEASURE(Hide(std::localtime(&now)));
  MEASURE(Hide(std::mktime(&date)));
  MEASURE(Hide(timegm(&date)));
  MEASURE(Hide(std::asctime(&date)));
  MEASURE(Hide(asctime_r(&date, buffer)));
  MEASURE(Hide(std::ctime(&now)));
  MEASURE(Hide(ctime_r(&now, buffer)));
}

void TrainIntegers() {
  unsigned short seed[3] = {1, 2, 3};  // NOLINT(google-runtime-int)
  MEASURE(Hide(erand48(seed)));
  MEASURE(Hide(nrand48(seed)));
  MEASURE(Hide(jrand48(seed)));
  MEASURE(Hide(mrand48()));
  MEASURE(Hide(ldiv(i, 7).rem));
  MEASURE(Hide(lldiv(i, 7).rem));
  MEASURE(Hide(llabs(i)));
  MEASURE(Hide(imaxabs(i)));
  MEASURE(Hide(ffs(i)));
  MEASURE(Hide(ffsl(i)));
  MEASURE(Hide(ffsll(i)));
  const __int128 whole = static_cast<__int128>(Random() >> 2) * (Random() >> 2);
  MEASURE(Hide(static_cast<float>(whole)));
  MEASURE(Hide(static_cast<float>(static_cast<unsigned __int128>(whole))));
  MEASURE(Hide(static_cast<double>(static_cast<unsigned __int128>(whole))));
  MEASURE(Hide<int>(static_cast<__int128>(i * 1e9)));
  MEASURE(Hide<int>(static_cast<unsigned __int128>(i * 1e9)));
}

void TrainReals(float x) {
  float whole = 0;
  int quotient = 0;
  MEASURE(Hide(fdim(x, 2.5)));
  MEASURE(Hide(fdimf(x, 2.5F)));
  MEASURE(Hide(fmaf(x, 2.5F, 1)));
  MEASURE(Hide(copysign(x, -1.0)));
  MEASURE(Hide(copysignf(x, -1)));
  MEASURE(Hide(ilogb(static_cast<double>(x))));
  MEASURE(Hide(ilogbf(x)));
  MEASURE(Hide(modff(x, &whole)));
  MEASURE(Hide(nextafterf(x, 0)));
  MEASURE(Hide(remainderf(x, 0.7F)));
  MEASURE(Hide(remquo(static_cast<double>(x), 0.7, &quotient)));
  MEASURE(Hide(scalbnf(x, 3)));
  MEASURE(Hide(__builtin_powif(x, i % 8)));
  const _Complex float z = {x, 1.5F};
  MEASURE(Hide(__builtin_cabsf(z)));
  MEASURE(Hide(__builtin_carg(z)));
  MEASURE(Hide(__builtin_cargf(z)));
  MEASURE(Hide(__real__ __builtin_cexpf(z)));
  MEASURE(Hide(__real__ __builtin_csqrtf(z)));
  MEASURE(Hide(__real__ __builtin_clog(z)));
  MEASURE(Hide(__real__(z / (z + 1))));
  const long double wide = x / 3.0L;
  MEASURE(Hide(static_cast<unsigned>(wide)));
  MEASURE(Hide(__builtin_isunordered(wide, wide)));
  MEASURE(Hide(fabsl(wide)));
  MEASURE(Hide(ceill(wide)));
  MEASURE(Hide(roundl(wide)));
  MEASURE(Hide(truncl(wide)));
  MEASURE(Hide(lroundl(wide)));
  MEASURE(Hide(llroundl(wide)));
  MEASURE(Hide(std::fegetround()));
  MEASURE(std::fesetround(FE_TONEAREST));
  MEASURE(std::feclearexcept(FE_ALL_EXCEPT));
  MEASURE(Hide(std::fetestexcept(FE_INVALID)));
}

void TrainProcess() {
  MEASURE(Hide(SIGRTMIN));
  MEASURE(Hide(SIGRTMAX));
  MEASURE(Hide(__fdelt_chk(i)));
  cpu_set_t cores{};
  CPU_SET(1, &cores);
  for (const size_t bytes : {size_t{8}, sizeof(cores)})
    MEASURE(Hide(CPU_COUNT_S(bytes, &cores)));
  static sigjmp_buf point;
  MEASURE(Hide(sigsetjmp(point, i % 2) == 0));
  MEASURE(if (_setjmp(point) == 0) __longjmp_chk(point, 1));
}

}  // namespace

extern "C" void __pthread_register_cancel(__pthread_unwind_buf_t*);
extern "C" void __pthread_unregister_cancel(__pthread_unwind_buf_t*);

void TrainSmallFunctions() {
  TrainPrinting();
  TrainBytes();
  TrainDates();
  TrainIntegers();
  for (const float x : {0.7F, 5.3F, 41.9F}) TrainReals(x);
  TrainProcess();
  // What pthread_cleanup_push and pthread_cleanup_pop call in C.
  static struct {
    __pthread_unwind_buf_t buffer;
  } handlers[kRepeats];
  Measure([](int i) { __pthread_register_cancel(&handlers[i].buffer); });
  Measure([](int i) {
    __pthread_unregister_cancel(&handlers[kRepeats - 1 - i].buffer);
  });
}

}  // namespace training
