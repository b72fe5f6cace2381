// Functions that cost much the same in every call.

#include <arpa/inet.h>
#include <fcntl.h>
#include <pthread.h>
#include <semaphore.h>
#include <unistd.h>

#include <atomic>
#include <cctype>
#include <cerrno>
#include <clocale>
#include <csetjmp>
#include <cstdlib>
#include <cstring>
#include <ctime>

#include "training.h"

namespace training {

void TrainOthers() {
  unsigned seed = 1;
  MEASURE(Hide(std::rand()));
  MEASURE(Hide(random()));
  MEASURE(Hide(rand_r(&seed)));
  MEASURE(Hide(drand48()));
  MEASURE(Hide(lrand48()));
  MEASURE(std::srand(i));
  MEASURE(srandom(i));
  MEASURE(srand48(i));
  MEASURE(Hide(::isalpha(i)));
  MEASURE(Hide(::isalnum(i)));
  MEASURE(Hide(::isdigit(i)));
  MEASURE(Hide(::isxdigit(i)));
  MEASURE(Hide(::isspace(i)));
  MEASURE(Hide(::isupper(i)));
  MEASURE(Hide(::islower(i)));
  MEASURE(Hide(::ispunct(i)));
  MEASURE(Hide(::isprint(i)));
  MEASURE(Hide(::tolower(i)));
  MEASURE(Hide(::toupper(i)));
  MEASURE(Hide(::abs(i)));
  MEASURE(Hide(::labs(i)));
  MEASURE(Hide(Hide(i) != 0 ? __errno_location() : nullptr));
  MEASURE(Hide(Hide(i) != 0 ? __ctype_b_loc() : nullptr));
  MEASURE(Hide(Hide(i) != 0 ? __ctype_tolower_loc() : nullptr));
  MEASURE(Hide(Hide(i) != 0 ? __ctype_toupper_loc() : nullptr));
  MEASURE(Hide(div(i, 7).rem));
  MEASURE(Hide(std::strerror(ENOENT)));
  MEASURE(Hide(std::localeconv()));
  static std::jmp_buf point;
  MEASURE(Hide(_setjmp(point) == 0));
  MEASURE(if (_setjmp(point) == 0) std::longjmp(point, 1));
  MEASURE(if (_setjmp(point) == 0) _longjmp(point, 1));

  const std::time_t now = 1'700'000'000;
  std::tm date{};
  char text[64];
  MEASURE(gmtime_r(&now, &date));
  MEASURE(Hide(std::gmtime(&now)));
  MEASURE(localtime_r(&now, &date));
  MEASURE(std::strftime(text, sizeof(text), "%Y-%m-%d %H:%M:%S", &date));
  in_addr address{};
  MEASURE(inet_aton("192.0.2.17", &address));
  MEASURE(inet_pton(AF_INET, "192.0.2.17", &address));

  static std::atomic<int> shared;
  MEASURE(Hide(shared.fetch_add(1)));
  MEASURE(Hide(shared.fetch_or(1)));
  MEASURE(Hide(shared.fetch_and(~1)));
  MEASURE(Hide(shared.fetch_xor(1)));
  MEASURE(Hide(shared.exchange(i)));
  MEASURE(int expected = shared;
          Hide(shared.compare_exchange_strong(expected, i)));
  pthread_key_t key{};
  pthread_key_create(&key, nullptr);
  MEASURE(pthread_setspecific(key, &key));
  MEASURE(Hide(pthread_getspecific(key)));

  pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;
  MEASURE(pthread_mutex_lock(&mutex); pthread_mutex_unlock(&mutex));
  MEASURE(Hide(pthread_mutex_trylock(&mutex)); pthread_mutex_unlock(&mutex));
  pthread_rwlock_t rwlock = PTHREAD_RWLOCK_INITIALIZER;
  MEASURE(pthread_rwlock_rdlock(&rwlock); pthread_rwlock_unlock(&rwlock));
  MEASURE(pthread_rwlock_wrlock(&rwlock); pthread_rwlock_unlock(&rwlock));
  pthread_spinlock_t spinlock{};
  pthread_spin_init(&spinlock, 0);
  MEASURE(pthread_spin_lock(&spinlock); pthread_spin_unlock(&spinlock));
  pthread_cond_t condition = PTHREAD_COND_INITIALIZER;
  MEASURE(pthread_cond_signal(&condition));
  MEASURE(pthread_cond_broadcast(&condition));
  sem_t semaphore;
  sem_init(&semaphore, 0, 0);
  MEASURE(sem_post(&semaphore));
  MEASURE(sem_wait(&semaphore));
  MEASURE(timespec time{}; clock_gettime(CLOCK_MONOTONIC, &time));

  // System calls. The kernel's share is among the OS costs.
  const int file = open("/dev/zero", O_RDWR);
  MEASURE(Hide(read(file, text, 1)));
  MEASURE(Hide(write(file, text, 1)));
  MEASURE(Hide(lseek(file, 0, SEEK_SET)));
  MEASURE(close(open("/dev/zero", O_RDONLY)));
  MEASURE(close(-1));
  MEASURE(Hide(getpid()));
  close(file);
}

}  // namespace training
