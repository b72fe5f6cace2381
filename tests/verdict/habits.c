// habits NAME [NUMBER]: one of the ways in which programs pace and spoil their
// jobs. The thread that matters is "worker", and periods are 5 ms.

#define _GNU_SOURCE
#include <arpa/inet.h>
#include <fcntl.h>
#include <poll.h>
#include <rtshim/rtshim.h>
#include <semaphore.h>
#include <sys/eventfd.h>
#include <sys/time.h>
#include <sys/timerfd.h>

#include "apps/common/realtime.h"

enum { kRounds = 60 };
static const int64_t kPeriod = 5 * MILLISECOND;
static int64_t number;
static sem_t event, reply;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
static _Atomic int64_t stamp;
static _Atomic int rounds;
static unsigned seed = 1;

static void Work(int64_t micros) { rtshim_consume_ns(micros * MICROSECOND); }
static void Name(const char* name) { pthread_setname_np(pthread_self(), name); }

static void Every(int64_t period, int count, void (*job)(void)) {
  const int64_t start = Now();
  for (int round = 1; round <= count; ++round) {
    SleepUntil(start + round * period);
    job();
  }
}

static void Light(void) { Work(100); }
static void Post(void) { sem_post(&event); }

static void* RunHelper(void* body) {
  Name("helper");
  ((void (*)(void))body)();
  return NULL;
}
static void Beside(void (*body)(void)) { StartThread(RunHelper, (void*)body); }
static void Healthy(void) { Every(kPeriod, 100000, Light); }
static void Ticks(void) { Every(kPeriod, 100000, Post); }

// Loops that aim at no grid.

static void Pauses(void) {
  for (int round = 0; round < kRounds; ++round) {
    Work(6000);
    const int64_t now = Now();
    const struct timespec until = ToTimespec(now + kPeriod);
    struct timeval date;
    if (number == 0) usleep(5000);
    if (number == 1) SleepUntil(now + kPeriod);
    if (number == 2) sem_clockwait(&event, CLOCK_MONOTONIC, &until);
    if (number == 3) poll(NULL, 0, 5);
    if (number == 4) usleep(1 + rand_r(&seed) % 9000);
    if (number == 5 && gettimeofday(&date, NULL) == 0) {
      const struct timespec then = ToTimespec(
          date.tv_sec * SECOND + date.tv_usec * MICROSECOND + kPeriod);
      sem_timedwait(&event, &then);
    }
  }
}

static void Irregular(void) {
  int64_t next = Now();
  for (int round = 0; round < kRounds; ++round) {
    SleepUntil(next += (2 + rand_r(&seed) % 9) * MILLISECOND);
    Work(1500);
  }
}

static void Bursts(void) {
  Every(kPeriod, kRounds / 2, Post);
  usleep(500000);
  Every(kPeriod, kRounds / 2, Post);
}

static void Handler(void) {
  Beside(Bursts);
  for (int round = 0; round < kRounds; ++round) {
    sem_wait(&event);
    const int64_t now = Now();
    number == 0 ? (void)usleep(200) : SleepUntil(now + 200 * MICROSECOND);
  }
}

static void Answers(void) {
  while (sem_wait(&event) == 0) {
    Work(200);
    sem_post(&reply);
  }
}

static void Asks(void) {
  Beside(Answers);
  for (int round = 0; round < kRounds; ++round) {
    usleep(5000);
    sem_post(&event);
    sem_wait(&reply);
  }
}

static void Computes(void) {
  Beside(Healthy);
  for (const int64_t end = Now() + 300 * MILLISECOND; Now() < end;) Work(6000);
}

// Overloads that are hard to see.

static void Uneven(void) {
  int64_t next = Now();
  for (int round = 0; round < kRounds; ++round) {
    next += kPeriod;
    int64_t now = 0;
    for (int part = round < kRounds / 2 ? 0 : rand_r(&seed) % 5,
             parts = part + 1;
         part >= 0; --part) {
      Work(round < kRounds / 2 ? 1000 : 6000 / parts);
      now = Now();
    }
    if (now < next) SleepUntil(next);
  }
}

// With 0 and 1 it pauses in each round, and with 2 it waits for a reply.
static void WaitsInside(void) {
  Beside(Healthy);
  if (number == 2) Beside(Answers);
  int64_t next = Now();
  for (int round = 0; round < kRounds; ++round) {
    if (number != 0) Work(3000);
    if (number == 2) Post();
    number == 2 ? sem_wait(&reply) : usleep(2000);
    Work(number == 0 ? 4000 : 2500);
    next += kPeriod;
    if (Now() < next) SleepUntil(next);
  }
}

static void LimitsRate(void) {
  Beside(Ticks);
  int64_t last = 0;
  for (int round = 0; round < kRounds; ++round) {
    sem_wait(&event);
    const int64_t now = Now();
    if (now < last + MILLISECOND) SleepUntil(last + MILLISECOND);
    last = now;
    Light();
  }
}

static void Clamps(void) {
  Beside(Healthy);
  for (int round = 0; round < kRounds; ++round) {
    const int64_t start = Now();
    Work(number);
    const int64_t left = 5 - (Now() - start) / MILLISECOND;
    usleep(left < 1 ? 1000 : left * 1000);
  }
}

static void TwoPhases(void) {
  int64_t next = Now();
  for (int round = 0; round < kRounds; ++round) {
    SleepUntil(next += kPeriod);
    Light();
    SleepUntil(next + MILLISECOND);
    Work(number);
  }
}

static void SetTimer(int timer, int64_t period) {
  timerfd_settime(timer, 0,
                  &(struct itimerspec){ToTimespec(period), ToTimespec(period)},
                  NULL);
}

static void TwoTimers(void) {
  struct pollfd files[2];
  for (int i = 0; i < 2; ++i) {
    files[i] = (struct pollfd){timerfd_create(CLOCK_MONOTONIC, 0), POLLIN, 0};
    SetTimer(files[i].fd, i == 0 ? 4 * kPeriod : kPeriod);
  }
  for (int round = 0; round < kRounds && poll(files, 2, -1) > 0; ++round) {
    eventfd_t count = 0;
    if (files[0].revents != 0 && eventfd_read(files[0].fd, &count) == 0)
      Work(number);
    if (files[1].revents != 0) eventfd_read(files[1].fd, &count);
  }
}

// Ten rounds at a time. With 0 it works first, with 1 it waits first, and with
// 2 it has a timer.
static void TakesBreaks(void) {
  const int timer = timerfd_create(CLOCK_MONOTONIC, 0);
  for (int run = 0; run < 3; ++run) {
    usleep(50000);
    int64_t next = Now();
    if (number == 2) SetTimer(timer, kPeriod);
    for (int round = 0; round < 10; ++round) {
      eventfd_t count = 0;
      if (number == 1) SleepUntil(next += kPeriod);
      if (number == 2) eventfd_read(timer, &count);
      Work(1000);
      stamp = Now();
      if (number == 0) SleepUntil(next += kPeriod);
    }
    SetTimer(timer, 0);
  }
}

static void PostThree(void) {
  for (int i = 0; i < 3; ++i) Post();
}
static void TicksInThrees(void) { Every(kPeriod, 100000, PostThree); }

static void Polls(void) {
  Beside(TicksInThrees);
  for (int round = 0; round < kRounds; ++round) {
    usleep(number);
    while (sem_trywait(&event) == 0) Light();
  }
}

static void Hog(void) {
  usleep(100000);
  SetPriority(SCHED_FIFO, 90);
  Work(number);
  usleep(100000);
  exit(0);
}

static void Starved(void) {
  Beside(Hog);
  const int timer = timerfd_create(CLOCK_MONOTONIC, 0);
  const struct itimerspec times = {ToTimespec(kPeriod),
                                   ToTimespec(kPeriod + 3 * MILLISECOND)};
  timerfd_settime(timer, 0, &times, NULL);
  for (uint64_t count = 0; read(timer, &count, sizeof count) > 0;) Light();
}

static void StartAlarm(void (*handler)(int)) {
  signal(SIGALRM, handler);
  setitimer(ITIMER_REAL, &(struct itimerval){{0, 5000}, {0, 5000}}, NULL);
}

static void OnAlarmWork(int unused) {
  (void)unused;
  Work(number);
  if (++rounds == kRounds) _exit(0);
}

static void InHandler(void) {
  StartAlarm(OnAlarmWork);
  for (;;) sleep(1);
}

static void OnAlarmPost(int unused) {
  (void)unused;
  Post();
}

static void TakeTicks(void) {
  for (int round = 0; round < kRounds; ++round) {
    sem_wait(&event);
    Work(number);
  }
}

static void FromHandler(void) {
  StartAlarm(OnAlarmPost);
  TakeTicks();
}

static void OnExpiry(union sigval unused) {
  (void)unused;
  Work(number);
}

static void StartCallbacks(void (*callback)(union sigval)) {
  timer_t timer;
  timer_create(CLOCK_MONOTONIC,
               &(struct sigevent){.sigev_notify = SIGEV_THREAD,
                                  .sigev_notify_function = callback},
               &timer);
  timer_settime(timer, 0,
                &(struct itimerspec){ToTimespec(kPeriod), ToTimespec(kPeriod)},
                NULL);
}

static void InThreads(void) {
  StartCallbacks(OnExpiry);
  usleep(100000);
}

static void OnExpiryPost(union sigval unused) {
  (void)unused;
  Post();
}

static void FromThreads(void) {
  StartCallbacks(OnExpiryPost);
  TakeTicks();
}

static int news;
static void Tell(void) { eventfd_write(news, 1); }
static void Tells(void) { Every(7 * MILLISECOND, 100000, Tell); }

// Its timer's jobs are light, and its events' are not.
static void Mixed(void) {
  news = eventfd(0, EFD_NONBLOCK);
  struct pollfd files[] = {
      {timerfd_create(CLOCK_MONOTONIC, TFD_NONBLOCK), POLLIN, 0},
      {news, POLLIN, 0}};
  const struct itimerspec times = {ToTimespec(7 * MILLISECOND),
                                   ToTimespec(4 * MILLISECOND)};
  timerfd_settime(files[0].fd, 0, &times, NULL);
  Beside(Tells);
  for (int round = 0; round < kRounds && poll(files, 2, -1) > 0; ++round) {
    eventfd_t count = 0;
    eventfd_read(files[0].fd, &count);
    int taken = 0;
    while (eventfd_read(news, &count) == 0) ++taken;
    Work(taken * number);
  }
}

// What comes before the first job, and after the last.

static void SetsUp(void) {
  stamp = Now();
  Work(7000);
  int64_t next = Now();
  for (int round = 0; round < kRounds; ++round) {
    Work(500);
    SleepUntil(next += kPeriod);
  }
}

static void CleansUp(void) {
  Every(kPeriod, kRounds, Light);
  Work(50000);
  sleep(1);
}

static void Last(void) { Work(++rounds == kRounds ? 6000 : 3000); }
static void LastOverruns(void) { Every(kPeriod, kRounds, Last); }

static void ChangesPeriod(void) {
  int64_t next = Now();
  for (int round = 0; round < kRounds; ++round) {
    SleepUntil(next);
    const int64_t period = round / 20 == 1 ? 4 * kPeriod : kPeriod;
    Work(period / MICROSECOND / 2);
    next += period;
  }
}

// A chain of "helper" and "worker", which have periods of their own. With 0 a
// lock guards the data, with 1 there is none, and with 2 it guards something
// else.

static void TouchLock(void) {
  pthread_mutex_lock(&mutex);
  pthread_mutex_unlock(&mutex);
}

static void Sense(void) {
  const int64_t release = Now();
  if (number == 2) TouchLock();
  Work(300);
  if (number == 0) pthread_mutex_lock(&mutex);
  stamp = release;
  if (number == 0) pthread_mutex_unlock(&mutex);
}
static void Senses(void) { Every(3 * MILLISECOND, 100000, Sense); }

static int64_t worst;
static void Act(void) {
  if (number == 2) TouchLock();
  if (number == 0) pthread_mutex_lock(&mutex);
  const int64_t release = stamp;
  if (number == 0) pthread_mutex_unlock(&mutex);
  Work(500);
  if (Now() - release > worst && ++rounds < kRounds) worst = Now() - release;
}

static void Samples(void) {
  Beside(Senses);
  Every(10100 * MICROSECOND, kRounds, Act);
  printf("%ld\n", worst);
}

// What rtshim does not time. With 0 it is in the job, with 1 before the first,
// with 2 in a less urgent thread, and with 3 in that under the job's lock.

static void (*untimed)(void);

static void Sync(void) {
  const int file = open("log", O_WRONLY | O_CREAT, 0600);
  fsync(file);
  close(file);
}

// No socket of the process has that port, so the datagram would leave it.
static void Send(void) {
  struct sockaddr_in address = {.sin_family = AF_INET,
                                .sin_addr = {htonl(INADDR_LOOPBACK)}};
  socklen_t size = sizeof address;
  const int out = socket(AF_INET, SOCK_DGRAM, 0);
  const int closed = socket(AF_INET, SOCK_DGRAM, 0);
  Check(bind(closed, &address, size), "bind");
  getsockname(closed, &address, &size);
  close(closed);
  sendto(out, "", 1, 0, &address, size);
  close(out);
}

static void Spoil(void) {
  if (number == 3) pthread_mutex_lock(&mutex);
  untimed();
  if (number == 3) pthread_mutex_unlock(&mutex);
}
static void Spoils(void) {
  while (usleep(7000) == 0) Spoil();
}

static void Guarded(void) {
  pthread_mutex_lock(&mutex);
  if (number == 0) Spoil();
  pthread_mutex_unlock(&mutex);
  puts("done");
  fflush(stdout);
}

static void WithUntimed(void (*call)(void)) {
  untimed = call;
  if (number == 1) Spoil();
  if (number >= 2) Beside(Spoils);
  SetPriority(SCHED_FIFO, 50);
  Every(kPeriod, kRounds, Guarded);
}
static void Syncs(void) { WithUntimed(Sync); }
static void Sends(void) { WithUntimed(Send); }

// Endings.

static void Fails(void) {
  Every(kPeriod, kRounds, Light);
  number == 0 ? abort() : exit((int)number);
}

static void Deadlocks(void) { sem_wait(&event); }

static void Forks(void) {
  Check(system("true"), "system");
  Every(kPeriod, kRounds, Light);
}

static void Executes(void) {
  LastOverruns();
  execl("/proc/self/exe", "habits", "fails", "256", NULL);
}

static void Waits(void) {
  Beside(Ticks);
  for (int round = 0; round < kRounds; ++round) {
    sem_wait(&event);
    Light();
  }
}

static const struct {
  const char* name;
  void (*body)(void);
} kHabits[] = {
    {"pauses", Pauses},
    {"irregular", Irregular},
    {"handler", Handler},
    {"asks", Asks},
    {"computes", Computes},
    {"uneven", Uneven},
    {"waits-inside", WaitsInside},
    {"starved", Starved},
    {"in-handler", InHandler},
    {"from-handler", FromHandler},
    {"in-threads", InThreads},
    {"mixed", Mixed},
    {"cleans-up", CleansUp},
    {"last-overruns", LastOverruns},
    {"changes-period", ChangesPeriod},
    {"samples", Samples},
    {"syncs", Syncs},
    {"sends", Sends},
    {"fails", Fails},
    {"forks", Forks},
    {"executes", Executes},
    {"waits", Waits},
    {"deadlocks", Deadlocks},
    {"clamps", Clamps},
    {"two-phases", TwoPhases},
    {"two-timers", TwoTimers},
    {"takes-breaks", TakesBreaks},
    {"polls", Polls},
    {"from-threads", FromThreads},
    {"sets-up", SetsUp},
    {"limits-rate", LimitsRate},
};

int main(int argc, char** argv) {
  if (argc > 1 && strcmp(argv[1], "--gtest_list_tests") == 0)
    return puts("Habits.") < 0;
  number = argc > 2 ? atol(argv[2]) : 0;
  Name("worker");
  sem_init(&event, 0, 0);
  sem_init(&reply, 0, 0);
  for (size_t i = 0; argc > 1 && i < sizeof kHabits / sizeof *kHabits; ++i) {
    if (strcmp(argv[1], kHabits[i].name) != 0) continue;
    kHabits[i].body();
    return 0;
  }
  return 2;
}
