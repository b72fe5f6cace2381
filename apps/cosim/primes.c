// primes LIMIT: the processors of processors.toml count primes together, after
// the first benchmark of Yun, Kim and Ha (2012).
//
// Each takes ranges from a counter in shared memory and adds what it finds to a
// total there. The others then ring processor 0, which prints the total.

#define _GNU_SOURCE
#include <stdatomic.h>

#include "../common/devices.h"

enum { kRange = 2000 };

struct Shared {
  atomic_uint next;
  atomic_uint total;
};

static unsigned CountPrimes(unsigned first, unsigned end) {
  unsigned primes = 0;
  for (unsigned n = first < 2 ? 2 : first; n < end; ++n) {
    unsigned divisor = 2;
    while (divisor * divisor <= n && n % divisor != 0) ++divisor;
    primes += divisor * divisor > n;
  }
  return primes;
}

int main(int argc, char** argv) {
  const unsigned limit = argc > 1 ? atoi(argv[1]) : 100000;
  volatile struct Shared* shared = MapRegisters(OpenDevice("/dev/shared"));
  const int doorbell = OpenDevice("/dev/uio0");
  volatile struct MailboxRegisters* mailbox = MapRegisters(doorbell);

  unsigned ranges = 0;
  for (unsigned first;
       (first = atomic_fetch_add(&shared->next, kRange)) < limit; ++ranges) {
    const unsigned end = first + kRange < limit ? first + kRange : limit;
    atomic_fetch_add(&shared->total, CountPrimes(first, end));
  }
  if (mailbox->self != 0) {
    mailbox->send[0] = ranges;
    return 0;
  }
  printf("ranges of each processor: %u", ranges);
  for (unsigned heard = 1; heard < mailbox->processors; ++heard) {
    while (mailbox->waiting == 0) AwaitInterrupt(doorbell);
    printf(" %u", mailbox->receive);
  }
  printf("\n%u primes\n", atomic_load(&shared->total));
  return 0;
}
