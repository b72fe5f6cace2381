// paced WAIT CATCH_UP WORK_US [FROM [TO]]: 200 rounds with a period of 5 ms, in
// the thread "control". Those from FROM up to TO take WORK_US, and the others
// about 1 ms. It prints how many it found to be late. Beside it runs a periodic
// thread that is never late.
//
// WAIT is the call that it waits with. CATCH_UP is what it does after an
// overrun.

#include <poll.h>
#include <rtshim/rtshim.h>
#include <semaphore.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <sys/timerfd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <condition_variable>
#include <functional>
#include <future>
#include <map>
#include <mutex>
#include <string>
#include <thread>

#include "apps/common/realtime.h"

namespace {

constexpr int64_t kPeriod = 5 * MILLISECOND;
constexpr int kRounds = 200;

std::chrono::steady_clock::time_point At(int64_t time) {
  return std::chrono::steady_clock::time_point(std::chrono::nanoseconds(time));
}

// One function serves every reading of the clock, as in many programs.
[[gnu::noinline]] int64_t Clock() { return Now(); }
int64_t Left(int64_t until) { return std::max<int64_t>(until - Clock(), 0); }
int MillisLeft(int64_t until) {
  return static_cast<int>((Left(until) + MILLISECOND - 1) / MILLISECOND);
}

sem_t never_posted;
std::mutex mutex;
std::condition_variable condition;
std::array<int, 2> silent;
int epoll;
int timer;

const std::map<std::string, std::function<void(int64_t)>> kWaits = {
    {"absolute", SleepUntil},
    {"if-early",
     [](int64_t until) {
       if (Clock() < until) SleepUntil(until);
     }},
    {"sleep_until",
     [](int64_t until) { std::this_thread::sleep_until(At(until)); }},
    {"usleep",
     [](int64_t until) {
       const int64_t left = until / MICROSECOND - Clock() / MICROSECOND;
       if (left > 0) usleep(left);
     }},
    {"nanosleep-again",
     [](int64_t until) {
       for (int64_t left = 0; (left = Left(until)) > 0;) {
         const timespec length = ToTimespec(left);
         nanosleep(&length, nullptr);
       }
     }},
    {"condition",
     [](int64_t until) {
       std::unique_lock lock(mutex);
       condition.wait_until(lock, At(until), [] { return false; });
     }},
    {"semaphore",
     [](int64_t until) {
       const timespec time = ToTimespec(until);
       sem_clockwait(&never_posted, CLOCK_MONOTONIC, &time);
     }},
    {"future",
     [](int64_t until) {
       static std::promise<void> stop;
       static const std::future<void> kStopped = stop.get_future();
       kStopped.wait_until(At(until));
     }},
    {"poll", [](int64_t until) { poll(nullptr, 0, MillisLeft(until)); }},
    {"ppoll",
     [](int64_t until) {
       pollfd file = {silent[0], POLLIN, 0};
       const timespec length = ToTimespec(Left(until));
       ppoll(&file, 1, &length, nullptr);
     }},
    {"select",
     [](int64_t until) {
       timeval length = {0, Left(until) / MICROSECOND};
       select(0, nullptr, nullptr, nullptr, &length);
     }},
    {"epoll",
     [](int64_t until) {
       epoll_event event;
       epoll_wait(epoll, &event, 1, MillisLeft(until));
     }},
    {"one-shot",
     [](int64_t until) {
       const itimerspec times = {{}, ToTimespec(until)};
       timerfd_settime(timer, TFD_TIMER_ABSTIME, &times, nullptr);
       uint64_t count = 0;
       Check(read(timer, &count, sizeof count) < 0 ? -1 : 0, "read");
     }},
};

void* KeepTime(void* /*unused*/) {
  pthread_setname_np(pthread_self(), "healthy");
  const int64_t start = Now();
  for (int round = 1; round <= 50; ++round)
    SleepUntil(start + round * 10 * MILLISECOND);
  return nullptr;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc < 4) return 2;
  const std::function<void(int64_t)>& wait = kWaits.at(argv[1]);
  const std::string catch_up = argv[2];
  const int64_t work = atol(argv[3]) * MICROSECOND;
  const int from = argc > 4 ? atoi(argv[4]) : 0;
  const int to = argc > 5 ? atoi(argv[5]) : kRounds;
  Check(pipe(silent.data()), "pipe");
  sem_init(&never_posted, 0, 0);
  epoll = epoll_create1(0);
  timer = timerfd_create(CLOCK_MONOTONIC, 0);
  const pthread_t healthy = StartThread(KeepTime, nullptr);
  pthread_setname_np(pthread_self(), "control");

  int late = 0;
  int64_t next = Clock();
  for (int round = 0; round < kRounds; ++round) {
    if (catch_up == "drift") next = Clock();
    rtshim_consume_ns(
        round >= from && round < to ? work : MILLISECOND + round % 7 * 31'013);
    next += kPeriod;
    const int64_t now = Clock();
    late += now > next;
    while (catch_up == "skip" && next < now) next += kPeriod;
    if (catch_up == "rebase" && next < now) next = now;
    if (catch_up == "restart" && next < now) next = now + kPeriod;
    wait(next);
  }
  printf("%d\n", late);
  pthread_join(healthy, nullptr);
}
