// Gives the stock devices of board.toml some work, through their registers and
// files, and prints what they answer.

#include <fcntl.h>
#include <stdint.h>
#include <stdio.h>
#include <unistd.h>

static void Put(int device, int offset, uint32_t value) { pwrite(device, &value, 4, offset); }

static void Show(const char* name, int device, int offset) {
  uint32_t value = -1;
  pread(device, &value, 4, offset);
  printf("%s %u\n", name, value);
}

int main(void) {
  const int engine = open("/dev/engine", O_RDWR);
  Put(engine, 0x10, 0x20000000);
  Put(engine, 0x20, 64);
  Put(engine, 0x28, 9);
  Put(engine, 0x00, 1);

  uint32_t block[4];
  read(open("/dev/video0", O_RDONLY), block, sizeof block);
  printf("source %u\n", block[3]);
  write(open("/dev/speaker", O_WRONLY), block, sizeof block);

  struct { uint64_t tag; uint32_t size; uint16_t queue, priority; } job = {5};
  write(open("/dev/feeder", O_WRONLY), &job, sizeof job);
  job.tag = 0;
  read(open("/dev/feeder", O_RDONLY), &job, sizeof job);
  printf("scheduler %d\n", (int)job.tag);

  usleep(5000);
  Show("completed", engine, 0x0c);
  Show("tag", engine, 0x34);
  Show("ticks a second", open("/dev/ticker", O_RDWR), 0x18);
}
