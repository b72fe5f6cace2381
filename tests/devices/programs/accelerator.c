// A job is DMA in, service, DMA out and an interrupt. DMA reaches the program's
// memory and physical memory, and a bad address is an error of the job.
//
//| buses = [{name = "axi", bandwidth = "1 GB/s"}]
//| interrupts = [{name = "done", handler = "2 us"}]
//| [[devices]]
//| name = "engine"
//| type = "accelerator"
//| service_time = "100 us"
//| bus = "axi"
//| interrupt = "done"
//| [[devices]]
//| name = "ram"
//| type = "memory"
//| address = 0x8000_0000
//| size = "8 KiB"
//? .devices.engine | .jobs == 2 and .failed_jobs == 1 and .dma_bytes == 8000

#include "check.h"

int main(void) {
  const int uio = OpenDevice("/dev/uio0");
  volatile struct AcceleratorRegisters* engine = MapRegisters(uio);
  const char* ram = mmap(NULL, 4096, PROT_READ, MAP_SHARED,
                         OpenDevice("/dev/mem"), 0x80001000);
  static char input[4000] = "payload";
  engine->source = (uintptr_t)input;
  engine->destination = 0x80001000;
  engine->length = sizeof input;
  engine->tag = 42;
  const int64_t start = Elapsed();
  engine->start = 1;
  AwaitInterrupt(uio);
  EXPECT_US(Elapsed() - start, 4 + 100 + 4 + 2);
  EXPECT_EQ(strcmp(ram, "payload"), 0);
  EXPECT_EQ(engine->done_tag, 42);
  EXPECT_EQ(engine->status, kStatusEvent);

  engine->source = 16;
  engine->start = 1;
  AwaitInterrupt(uio);
  EXPECT_EQ(engine->status, kStatusEvent | kStatusError);
  return 0;
}
