// ring ROUNDS [abort]: the processors of apps/cosim/processors.toml pass a word
// round through the mailbox, and count in shared memory between their turns.
// Each prints when it was rung.

#define _GNU_SOURCE
#include <stdatomic.h>

#include "../../../apps/common/devices.h"

int main(int argc, char** argv) {
  volatile atomic_uint* counter = MapRegisters(OpenDevice("/dev/shared"));
  const int doorbell = OpenDevice("/dev/uio0");
  volatile struct MailboxRegisters* mailbox = MapRegisters(doorbell);
  const unsigned self = mailbox->self;
  const unsigned next = (self + 1) % mailbox->processors;
  if (self == 0) mailbox->send[next] = 1;
  for (int round = atoi(argv[1]); round > 0; --round) {
    const unsigned ticket = atomic_fetch_add(counter, 1);
    AwaitInterrupt(doorbell);
    const int64_t rung = Now();
    const unsigned word = mailbox->receive;
    printf("word %u at %lld, ticket %u\n", word, (long long)rung, ticket);
    if (argc > 2 && self == 1) abort();
    SleepUntil(rung + 37 * MICROSECOND);
    mailbox->send[next] = word + 1;
  }
  return 0;
}
