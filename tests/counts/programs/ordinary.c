// What ordinary real-time programs in C ask of their libraries.

#define _GNU_SOURCE
#include <arpa/inet.h>
#include <complex.h>
#include <ctype.h>
#include <errno.h>
#include <fcntl.h>
#include <fenv.h>
#include <inttypes.h>
#include <malloc.h>
#include <math.h>
#include <mqueue.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <setjmp.h>
#include <signal.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/msg.h>
#include <sys/prctl.h>
#include <sys/random.h>
#include <sys/resource.h>
#include <sys/select.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/time.h>
#include <sys/timerfd.h>
#include <sys/uio.h>
#include <termios.h>
#include <threads.h>
#include <time.h>
#include <unistd.h>

// No compiler knows these values, or may drop what is added to `sum`.
static volatile double sum;
static volatile double x = 2.75;
static volatile size_t one = 1;
static char text[256];
static _Thread_local int rounds;

static void Log(const char* format, ...) {
  va_list list;
  va_start(list, format);
  vprintf(format, list);
  va_end(list);
  va_start(list, format);
  vfprintf(stderr, format, list);
  va_end(list);
  va_start(list, format);
  vsprintf(text, format, list);
  va_end(list);
  va_start(list, format);
  vsnprintf(text, sizeof text, format, list);
  va_end(list);
}

static void Print(void) {
  Log("round %d\n", ++rounds);
  printf("%.2f\n", x);
  dprintf(1, "%d\n", rounds);
  sprintf(text, "%d", rounds);
  puts(strerror(errno));
  sum += strerror_r(EINTR, text, sizeof text) != NULL;
  perror("round");
  flockfile(stdout);
  putchar_unlocked('\n');
  fputc_unlocked('\n', stdout);
  fflush_unlocked(stdout);
  funlockfile(stdout);
  fflush(stdout);
  FILE* file = fopen("/dev/zero", "r");
  // NOLINTNEXTLINE(bugprone-unsafe-functions)
  setbuf(file, NULL);
  sum += fread(text, 1, one, file) + (fgets(text, one + 1, file) != NULL);
  fclose(file);
  setlinebuf(stdout);
}

static void Tell(void) {
  struct timespec now;
  struct timeval day;
  struct tm date;
  struct rusage usage;
  clock_gettime(CLOCK_MONOTONIC, &now);
  clock_getres(CLOCK_MONOTONIC, &now);
  timespec_get(&now, TIME_UTC);
  gettimeofday(&day, NULL);
  getrusage(RUSAGE_THREAD, &usage);
  const time_t second = time(NULL);
  sum += difftime(second, 0) + clock() + sched_getcpu() + gettid();
  strftime(text, sizeof text, "%T", localtime(&second));
  sum += timegm(gmtime_r(&second, &date)) + mktime(&date);
  // NOLINTNEXTLINE(bugprone-unsafe-functions)
  sum += *ctime(&second) + *ctime_r(&second, text) + *asctime(&date);
}

static void Exchange(void) {
  int ends[2];
  socketpair(AF_UNIX, SOCK_DGRAM, 0, ends);
  fcntl(ends[1], F_SETFL, O_NONBLOCK);
  struct iovec part = {text, 1};
  struct msghdr message = {.msg_iov = &part, .msg_iovlen = 1};
  sum += send(ends[0], text, 1, 0) + sendto(ends[0], text, 1, 0, NULL, 0) +
         sendmsg(ends[0], &message, 0) + writev(ends[0], &part, 1) +
         write(ends[0], text, 1);
  struct pollfd ready = {ends[1], POLLIN, 0};
  const struct timespec soon = {0, 1000};
  sum += poll(&ready, one, 1) + ppoll(&ready, one, &soon, NULL);
  fd_set set;
  FD_ZERO(&set);
  FD_SET(ends[1], &set);
  sum += select(ends[1] + 1, &set, NULL, NULL, NULL) +
         pselect(ends[1] + 1, &set, NULL, NULL, &soon, NULL);
  const int epoll = epoll_create1(0);
  struct epoll_event event = {.events = EPOLLIN};
  epoll_ctl(epoll, EPOLL_CTL_ADD, ends[1], &event);
  sum += epoll_wait(epoll, &event, 1, 1);
  int waiting = 0;
  ioctl(ends[1], FIONREAD, &waiting);
  sum += recv(ends[1], text, one, 0) +
         recvfrom(ends[1], text, one, 0, NULL, NULL) +
         recvmsg(ends[1], &message, 0) + readv(ends[1], &part, 1) +
         read(ends[1], text, one) + pread(ends[1], text, one, 0);
  eventfd_t count = 0;
  const int counter = eventfd(0, 0);
  eventfd_write(counter, 1);
  eventfd_read(counter, &count);
  const int timer = timerfd_create(CLOCK_MONOTONIC, 0);
  timerfd_settime(timer, 0, &(struct itimerspec){.it_value = soon}, NULL);
  struct stat status;
  sum += fstat(timer, &status) + fsync(timer) + isatty(timer) +
         tcflush(timer, TCIFLUSH) + tcdrain(timer) + close(timer) +
         close(open("/dev/null", (int)one)) + msgsnd(-1, text, 1, 0) +
         mq_send(-1, text, 1, 0) + getrandom(text, one, 0);
  struct in_addr address = {htonl(one)};
  sum += ntohl(address.s_addr) + ntohs(htons(one)) + *inet_ntoa(address) +
         *inet_ntop(AF_INET, &address, text, sizeof text) +
         inet_addr("192.0.2.1");
}

#define BOTH(function, ...) \
  (sum += function(__VA_ARGS__) + function##f(__VA_ARGS__))

static void Compute(void) {
  int exponent = 0;
  double whole = 0;
  float part = 0;
  BOTH(floor, x), BOTH(ceil, x), BOTH(round, x), BOTH(lround, x);
  BOTH(trunc, x), BOTH(rint, x), BOTH(lrint, x), BOTH(nearbyint, x);
  BOTH(fmin, x, 1), BOTH(fmax, x, 1), BOTH(fdim, x, 1), BOTH(fma, x, x, x);
  BOTH(ldexp, x, one), BOTH(scalbn, x, one), BOTH(frexp, x, &exponent);
  BOTH(hypot, x, x), BOTH(remainder, x, 2), BOTH(fmod, x, 2), BOTH(ilogb, x);
  BOTH(copysign, x, -1), BOTH(nextafter, x, 0), BOTH(sqrt, x), BOTH(sin, x);
  BOTH(atan2, x, 1), BOTH(pow, x, x), BOTH(exp, x), BOTH(log10, x);
  const double complex z = x + (x * I);
  const float complex w = z;
  sum += cabs(z) + cabsf(w);
  BOTH(carg, z), BOTH(cexp, z), BOTH(csqrt, z);
  sum += modf(x, &whole) + modff(x, &part) + z * z / (z + 1) + w * w / (w + 1);
  sum += fesetround(fegetround()) + feclearexcept(FE_INVALID) +
         fetestexcept(FE_INVALID);
  const long double wide = x;
  sum += fabsl(wide) + roundl(wide) + ceill(wide) + (unsigned)wide +
         llroundl(wide) + isnan(wide);
  const unsigned __int128 big = (unsigned __int128)one << 70;
  sum += (double)big + (float)(__int128)big + (int)(big / (one + 2)) +
         (int)(__int128)x;
  sum += ldiv(one, 3).rem + lldiv(one, 3).rem + llabs((long long)one) +
         imaxabs((intmax_t)one) + ffs(one) + rand() + mrand48();
  unsigned short seed[3] = {1, 2, 3};
  sum += erand48(seed) + nrand48(seed);
}

static int Compare(const void* a, const void* b) {
  return *(const char*)a - *(const char*)b;
}

static void Handle(void) {
  char copy[64];
  sum += strlen(strcat(strcpy(copy, "a"), one ? "b" : "")) + isblank(*copy) +
         iscntrl(*copy) + isgraph(*copy) + toupper(*copy);
  // NOLINTNEXTLINE(bugprone-unsafe-functions)
  bzero(copy, one);
  explicit_bzero(copy, one);
  sum += *(char*)mempcpy(copy, text, one);
  qsort(text, 8, 1, Compare);
  void* volatile block = aligned_alloc(64, 64);
  free(block);
  block = memalign(64, 64);
  free(block);
}

static void* Synchronize(void* unused) {
  static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
  static pthread_cond_t changed = PTHREAD_COND_INITIALIZER;
  static atomic_long count;
  static jmp_buf point;
  static sigjmp_buf signal_point;
  const struct timespec past = {0, 1};
  sem_t semaphore;
  pthread_cleanup_push(free, NULL);
  pthread_mutex_lock(&mutex);
  pthread_cond_timedwait(&changed, &mutex, &past);
  pthread_mutex_unlock(&mutex);
  pthread_cleanup_pop(0);
  sem_init(&semaphore, 0, 1);
  sem_timedwait(&semaphore, &past);
  count += 2;
  sigset_t signals;
  sigemptyset(&signals);
  pthread_sigmask(SIG_BLOCK, &signals, NULL);
  sum += kill(getpid(), 0) + SIGRTMIN + SIGRTMAX + nanosleep(&past, NULL) +
         usleep(1) + thrd_sleep(&past, NULL) + sched_yield();
  if (setjmp(point) == 0) longjmp(point, 1);
  if (sigsetjmp(signal_point, 1) == 0) siglongjmp(signal_point, 1);
  cpu_set_t cores;
  sched_getaffinity(0, sizeof cores, &cores);
  sum += CPU_COUNT(&cores) + prctl(PR_SET_NAME, "worker") + nice(0);
  return unused;
}

int main(void) {
  munmap(mmap(NULL, 4096, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), 4096);
  sum += munlockall();
  Print();
  Tell();
  Exchange();
  Compute();
  Handle();
  pthread_t thread;
  pthread_create(&thread, NULL, Synchronize, NULL);
  pthread_join(thread, NULL);
  exit(0);
}
