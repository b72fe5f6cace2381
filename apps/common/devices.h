// What the example drivers share: UIO files, and the registers of rtshim's
// stock devices. Define _GNU_SOURCE first.

#ifndef RTSHIM_APPS_COMMON_DEVICES_H_
#define RTSHIM_APPS_COMMON_DEVICES_H_

#include <fcntl.h>
#include <sys/mman.h>

#include "realtime.h"

enum { kStatusBusy = 1, kStatusEvent = 2, kStatusError = 4, kStatusEnded = 8 };

struct TimerRegisters {
  uint32_t control, status, load, value;
  uint64_t counter;
  uint32_t frequency, expiries;
};

struct StreamRegisters {
  uint32_t control, status, level, lost, data, unused;
  uint64_t dma_address;
  uint32_t dma_length;
};

struct AcceleratorRegisters {
  uint32_t start, status, pending, completed;
  uint64_t source, destination;
  uint32_t length, result_length, tag, queue, priority, done_tag;
};

struct MailboxRegisters {
  uint32_t receive, status, waiting, self, processors, unused[59];
  uint32_t send[32];
};

// What a hardware scheduler's file reads and writes.
struct WorkItem {
  uint64_t tag;
  uint32_t size;
  uint16_t queue, priority;
};

static inline int OpenDevice(const char* path) {
  const int file = open(path, O_RDWR);
  if (file >= 0) return file;
  fprintf(stderr, "%s: %s; run this on a target that has the device\n", path,
          strerror(errno));
  exit(EXIT_FAILURE);
}

static inline volatile void* MapRegisters(int file) {
  void* registers =
      mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
  Check(registers == MAP_FAILED ? -1 : 0, "mmap");
  return registers;
}

// Returns how many interrupts there have been.
static inline uint32_t AwaitInterrupt(int uio) {
  uint32_t count = 0;
  Check(read(uio, &count, sizeof count) == sizeof count ? 0 : -1, "read");
  return count;
}

static inline void EnableInterrupt(int uio, uint32_t enable) {
  Check(write(uio, &enable, sizeof enable) == sizeof enable ? 0 : -1, "write");
}

// The mean and the largest of some times.
struct Delays {
  int64_t count, sum, largest;
};

static inline void AddDelay(struct Delays* delays, int64_t delay) {
  ++delays->count;
  delays->sum += delay;
  if (delay > delays->largest) delays->largest = delay;
}

static inline void PrintDelays(const char* name, const struct Delays* delays) {
  printf("%s: %lld, mean delay %.3f ms, largest %.3f ms\n", name,
         (long long)delays->count,
         delays->count > 0 ? delays->sum / 1e6 / delays->count : 0,
         delays->largest / 1e6);
}

#endif  // RTSHIM_APPS_COMMON_DEVICES_H_
