// Motion JPEG: a camera fills two buffers by turns through DMA, and stb's
// encoder compresses each frame in software.

#define _GNU_SOURCE
#define STB_IMAGE_WRITE_IMPLEMENTATION
#define STBI_WRITE_NO_STDIO
#include <stb/stb_image_write.h>

#include "media.h"

enum { kWidth = 352, kHeight = 288, kColours = 3, kQuality = 60 };
static const int64_t kPeriod = 33333333;

static uint8_t pictures[2][kWidth * kHeight * kColours];
static uint8_t encoded[sizeof pictures[0]];
static size_t encoded_size;

static void Append(void* unused, void* data, int size) {
  (void)unused;
  for (int i = 0; i < size && encoded_size < sizeof encoded; ++i) {
    encoded[encoded_size++] = ((uint8_t*)data)[i];
  }
}

static void Capture(volatile struct StreamRegisters* camera, int frame) {
  camera->dma_address = (uintptr_t)pictures[frame % 2];
  camera->dma_length = sizeof pictures[0];
}

void* EncodeVideo(void* argument) {
  struct Job* job = argument;
  pthread_setname_np(pthread_self(), "video");
  FILE* output = job->output != NULL ? fopen(job->output, "wb") : NULL;
  Check(job->output != NULL && output == NULL ? -1 : 0, job->output);
  const int camera_file = OpenDevice("/dev/uio3");
  const int64_t start = Now();
  volatile struct StreamRegisters* camera = MapRegisters(camera_file);

  Capture(camera, 1);
  for (int frame = 1; frame <= job->frames; ++frame) {
    AwaitInterrupt(camera_file);
    Capture(camera, frame + 1);
    encoded_size = 0;
    stbi_write_jpg_to_func(Append, NULL, kWidth, kHeight, kColours,
                           pictures[frame % 2], kQuality);
    AddDelay(&job->delays, Now() - start - frame * kPeriod);
    if (output != NULL) fwrite(encoded, 1, encoded_size, output);
  }
  camera->control = 0;
  if (output != NULL) Check(fclose(output), job->output);
  return NULL;
}
