// The packet pipeline of Hanhirova (2014), chapter 6, as a program.
//
// A hardware scheduler feeds the packets of 100 video streams to one worker on
// each core but the last. Workers inspect them and assemble key frames. The
// host thread sends the frames to a GPU in batches, across PCIe, and another
// thread collects the results.
//
//   packets BATCH SECONDS
//
// It prints the delay from a frame's last packet to its result.

#define _GNU_SOURCE
#include <semaphore.h>
#include <stdatomic.h>

#include "../common/devices.h"

enum {
  kStreams = 100,
  kPacketsInCycle = 320,  // Half a second of one stream.
  kPacketsInFrame = 50,
  kFrameBytes = 75000,
  kLargestPacket = 9000,
  kLargestBatch = 200,
  kMostFrames = 1 << 17,
};

static int batch;
static uint8_t payload[kLargestPacket];
static uint8_t frames[kLargestBatch][kFrameBytes];
static uint32_t results[kLargestBatch];
static atomic_uint packets_of[kStreams];
static atomic_uint checksums;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int64_t assembled_at[kMostFrames];  // Under `lock`, like the next two.
static int assembled;
static struct Delays delays;
static sem_t frame_ready;

static int gpu_file;
static volatile struct AcceleratorRegisters* gpu;

static uint32_t Inspect(uint32_t size) {
  uint32_t hash = size;
  for (uint32_t i = 0; i < size && i < kLargestPacket; ++i) {
    for (int round = 0; round < 12; ++round) {
      hash = (hash ^ hash >> 15 ^ payload[i]) * 0x2c1b3c6d;
    }
  }
  return hash;
}

static void* Worker(void* core) {
  pthread_setname_np(pthread_self(), "worker");
  Pin(pthread_self(), (int)(intptr_t)core);
  const int scheduler = OpenDevice("/dev/npu");
  struct WorkItem packet;
  while (read(scheduler, &packet, sizeof packet) == sizeof packet) {
    checksums += Inspect(packet.size);
    const unsigned stream = packet.queue % kStreams;
    // The streams are at different points of their cycles.
    const unsigned position =
        ++packets_of[stream] + stream * kPacketsInCycle / kStreams;
    if (position % kPacketsInCycle != kPacketsInFrame) continue;
    pthread_mutex_lock(&lock);
    assembled_at[assembled++ % kMostFrames] = Now();
    pthread_mutex_unlock(&lock);
    sem_post(&frame_ready);
  }
  return NULL;
}

static void* Host(void* unused) {
  pthread_setname_np(pthread_self(), "host");
  for (uint32_t first = 0;; first += batch) {
    for (int i = 0; i < batch; ++i) sem_wait(&frame_ready);
    gpu->source = (uintptr_t)frames;
    gpu->length = batch * kFrameBytes;
    gpu->destination = (uintptr_t)results;
    gpu->result_length = batch * sizeof *results;
    gpu->tag = first;
    gpu->start = 1;
  }
  return unused;
}

static void* Collect(void* unused) {
  pthread_setname_np(pthread_self(), "collector");
  for (;;) {
    AwaitInterrupt(gpu_file);
    for (uint32_t first; (first = gpu->done_tag) != UINT32_MAX;) {
      pthread_mutex_lock(&lock);
      for (int i = 0; i < batch; ++i) {
        AddDelay(&delays, Now() - assembled_at[(first + i) % kMostFrames]);
      }
      pthread_mutex_unlock(&lock);
    }
  }
  return unused;
}

int main(int argc, char** argv) {
  batch = argc == 3 ? atoi(argv[1]) : 0;
  const double seconds = argc == 3 ? atof(argv[2]) : 0;
  const int last_core = (int)sysconf(_SC_NPROCESSORS_ONLN) - 1;
  if (batch < 1 || batch > kLargestBatch || !(seconds > 0) || last_core < 1) {
    fprintf(stderr, "usage: packets BATCH SECONDS, with a batch of 1 to %d\n",
            kLargestBatch);
    return 2;
  }
  for (int i = 0; i < kLargestPacket; ++i) payload[i] = (uint8_t)(i * 7);
  sem_init(&frame_ready, 0, 0);
  gpu_file = OpenDevice("/dev/uio0");
  gpu = MapRegisters(gpu_file);
  Pin(pthread_self(), last_core);
  StartThread(Host, NULL);
  StartThread(Collect, NULL);
  for (intptr_t core = 0; core < last_core; ++core) {
    StartThread(Worker, (void*)core);
  }
  SleepUntil(Now() + (int64_t)(seconds * 1e9));
  pthread_mutex_lock(&lock);
  PrintDelays("key frames", &delays);
  printf("not done: %lld\n", (long long)(assembled - delays.count));
  return 0;
}
