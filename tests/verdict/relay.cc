// relay LINK WORK_US [BURST]: "sensor" sends BURST messages every 5 ms through
// a link of that kind to "filter". That works on each for WORK_US, with a short
// sleep, and passes it on through another such link to "actuator".
//
// It prints what it measures itself, as JSON: the filter's worst time from a
// message to done and how many took over 1 ms, and the same from end to end
// against 3 ms.

#include <arpa/inet.h>
#include <fcntl.h>
#include <mqueue.h>
#include <poll.h>
#include <rtshim/rtshim.h>
#include <semaphore.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/msg.h>
#include <sys/signalfd.h>
#include <sys/socket.h>
#include <sys/un.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <condition_variable>
#include <functional>
#include <map>
#include <memory>
#include <mutex>
#include <string>

#include "apps/common/realtime.h"

namespace {

constexpr int kRounds = 60;

// A link carries only the news of a message. Its times are in an array.
struct Link {
  std::function<void()> send;
  std::function<void()> receive;
};

void Expect(bool holds) { Check(holds ? 0 : -1, "link"); }

Link OfFiles(int in, int out) {
  return {[out] {
            const uint64_t one = 1;
            Expect(write(out, &one, sizeof one) == sizeof one);
          },
          [in] {
            uint64_t word = 0;
            Expect(read(in, &word, sizeof word) == sizeof word);
          }};
}

std::array<int, 2> Pipe() {
  std::array<int, 2> ends{};
  Check(pipe(ends.data()), "pipe");
  return ends;
}

Link OfPair(int type) {
  std::array<int, 2> ends{};
  Check(socketpair(AF_UNIX, type, 0, ends.data()), "socketpair");
  return OfFiles(ends[0], ends[1]);
}

// On an address that the system picks.
Link OfAddress(int family, int type) {
  sockaddr_storage storage{};
  auto* address = reinterpret_cast<sockaddr*>(&storage);
  address->sa_family = family;
  if (family == AF_INET)
    reinterpret_cast<sockaddr_in*>(address)->sin_addr.s_addr =
        htonl(INADDR_LOOPBACK);
  const int server = socket(family, type, 0);
  Check(bind(server, address,
             family == AF_INET ? sizeof(sockaddr_in) : sizeof(sa_family_t)),
        "bind");
  socklen_t size = sizeof storage;
  getsockname(server, address, &size);
  const int client = socket(family, type, 0);
  if (type == SOCK_DGRAM) {
    return {[=] {
              Expect(sendto(client, "12345678", 8, 0,
                            reinterpret_cast<const sockaddr*>(&storage),
                            size) == 8);
            },
            OfFiles(server, -1).receive};
  }
  listen(server, 1);
  Check(connect(client, address, size), "connect");
  return OfFiles(accept(server, nullptr, nullptr), client);
}

Link OfSemaphore(sem_t* semaphore) {
  return {[=] { sem_post(semaphore); }, [=] { sem_wait(semaphore); }};
}

enum class Notifies { kLocked, kUnlocked, kIfEmpty, kAll };

Link OfCondition(Notifies how) {
  struct Queue {
    std::mutex mutex;
    std::condition_variable filled;
    int count = 0;
    int handled = 0;
  };
  const auto queue = std::make_shared<Queue>();
  return {
      [=] {
        std::unique_lock lock(queue->mutex);
        const bool was_empty = queue->count++ == 0;
        if (how == Notifies::kUnlocked) lock.unlock();
        if (how == Notifies::kAll) queue->filled.notify_all();
        if (how != Notifies::kAll && (how != Notifies::kIfEmpty || was_empty))
          queue->filled.notify_one();
      },
      [=] {
        std::unique_lock lock(queue->mutex);
        queue->filled.wait(lock, [&] { return queue->count > 0; });
        --queue->count;
        lock.unlock();
        // This pass through the mutex takes nothing.
        const std::scoped_lock again(queue->mutex);
        ++queue->handled;
      }};
}

Link OfSignal(bool through_file) {
  static int used = 0;
  const int number = SIGRTMIN + used++;
  const sigset_t set = BlockSignal(number);
  const int file = signalfd(-1, &set, 0);
  return {[=] { sigqueue(getpid(), number, {}); },
          [=] {
            signalfd_siginfo info;
            Expect(through_file ? read(file, &info, sizeof info) > 0
                                : sigwaitinfo(&set, nullptr) > 0);
          }};
}

Link OfPolledPipe(bool with_epoll) {
  const auto [in, out] = Pipe();
  const int epoll = epoll_create1(0);
  epoll_event wanted = {EPOLLIN, {}};
  epoll_ctl(epoll, EPOLL_CTL_ADD, in, &wanted);
  Link link = OfFiles(in, out);
  link.receive = [=, file = in, read_one = link.receive] {
    pollfd polled = {file, POLLIN, 0};
    epoll_event event;
    Expect((with_epoll ? epoll_wait(epoll, &event, 1, -1)
                       : poll(&polled, 1, 1000)) == 1);
    read_one();
  };
  return link;
}

std::string UniqueName() { return "/relay" + std::to_string(getpid()); }

const std::map<std::string, Link (*)()> kLinks = {
    {"semaphore",
     [] {
       auto* semaphore = new sem_t;
       sem_init(semaphore, 0, 0);
       return OfSemaphore(semaphore);
     }},
    {"named-semaphore",
     [] {
       sem_t* semaphore = sem_open(UniqueName().c_str(), O_CREAT, 0600, 0);
       sem_unlink(UniqueName().c_str());
       return OfSemaphore(semaphore);
     }},
    {"condition", [] { return OfCondition(Notifies::kLocked); }},
    {"condition-unlocked", [] { return OfCondition(Notifies::kUnlocked); }},
    {"condition-if-empty", [] { return OfCondition(Notifies::kIfEmpty); }},
    {"condition-all", [] { return OfCondition(Notifies::kAll); }},
    {"pipe", [] { return std::apply(OfFiles, Pipe()); }},
    {"poll", [] { return OfPolledPipe(false); }},
    {"epoll", [] { return OfPolledPipe(true); }},
    {"eventfd",
     [] {
       const int file = eventfd(0, EFD_SEMAPHORE);
       return OfFiles(file, file);
     }},
    {"stream-pair", [] { return OfPair(SOCK_STREAM); }},
    {"datagram-pair", [] { return OfPair(SOCK_DGRAM); }},
    {"unix", [] { return OfAddress(AF_UNIX, SOCK_STREAM); }},
    {"udp", [] { return OfAddress(AF_INET, SOCK_DGRAM); }},
    {"tcp", [] { return OfAddress(AF_INET, SOCK_STREAM); }},
    {"sigwait", [] { return OfSignal(false); }},
    {"signalfd", [] { return OfSignal(true); }},
    {"mq",
     []() -> Link {
       mq_attr attributes = {.mq_flags = 0,
                             .mq_maxmsg = 10,
                             .mq_msgsize = 8,
                             .mq_curmsgs = 0,
                             .__pad = {}};
       const mqd_t queue =
           mq_open(UniqueName().c_str(), O_CREAT | O_RDWR, 0600, &attributes);
       mq_unlink(UniqueName().c_str());
       return {
           [=] { Check(mq_send(queue, "", 1, 0), "mq_send"); },
           [=] {
             std::array<char, 8> text;
             Expect(mq_receive(queue, text.data(), text.size(), nullptr) == 1);
           }};
     }},
};

struct Lateness {
  void Add(int64_t since, int64_t deadline) {
    const int64_t time = Now() - since;
    worst = std::max(worst, time);
    late += time > deadline;
  }

  int64_t worst = 0;
  int late = 0;
};

Link first, second;
int burst = 1;
int64_t work;
std::array<std::atomic<int64_t>, kRounds * 8> released, sent;
Lateness in_filter, end_to_end;

}  // namespace

extern "C" {

void* sensor(void* /*unused*/) {
  const int64_t start = Now();
  for (int round = 0, message = 0; round < kRounds; ++round) {
    const int64_t release = start + (round + 1) * 5 * MILLISECOND;
    SleepUntil(release);
    for (int i = 0; i < burst; ++i, ++message) {
      rtshim_consume_ns(50 * MICROSECOND);
      released[message] = release;
      sent[message] = Now();
      first.send();
    }
  }
  return nullptr;
}

void* filter(void* /*unused*/) {
  for (int message = 0; message < kRounds * burst; ++message) {
    first.receive();
    usleep(20);
    rtshim_consume_ns(work);
    second.send();
    in_filter.Add(sent[message], MILLISECOND);
  }
  return nullptr;
}

void* actuator(void* /*unused*/) {
  for (int message = 0; message < kRounds * burst; ++message) {
    second.receive();
    rtshim_consume_ns(100 * MICROSECOND);
    if (message % burst == burst - 1)
      end_to_end.Add(released[message], 3 * MILLISECOND);
  }
  return nullptr;
}

}  // extern "C"

int main(int argc, char** argv) {
  if (argc < 3) return 2;
  first = kLinks.at(argv[1])();
  second = kLinks.at(argv[1])();
  work = atol(argv[2]) * MICROSECOND;
  if (argc > 3) burst = std::min(atoi(argv[3]), 8);
  for (const pthread_t thread :
       {StartThread(actuator, nullptr), StartThread(filter, nullptr),
        StartThread(sensor, nullptr)}) {
    pthread_join(thread, nullptr);
  }
  printf(
      R"({"filter": {"worst": %ld, "late": %d}, "chain": {"worst": %ld, "late": %d}})"
      "\n",
      in_filter.worst, in_filter.late, end_to_end.worst, end_to_end.late);
}
