// An audio decoder with the structure and the rates of MP3 at 384 kbit/s, but
// not its format. Software unpacks and scales each granule of each channel, an
// accelerator stands for the filter bank, and software filters the result.

#define _GNU_SOURCE
#include "media.h"

enum {
  kFrameBytes = 1254,
  kGranules = 2,
  kChannels = 2,
  kLines = 576,
  kTaps = 128,
};
static const int64_t kPeriod = 26122449;  // 1152 samples at 44.1 kHz.

// Four bits a line, scaled by the power 4/3.
static void Unpack(const uint8_t* bits, float* lines) {
  for (int i = 0; i < kLines; ++i) {
    const float code = (float)(bits[i / 2] >> i % 2 * 4 & 15) + 1;
    float root = 1.5F;
    for (int step = 0; step < 6; ++step) {
      root = (2 * root + code / (root * root)) / 3;
    }
    lines[i] = (i % 2 != 0 ? -code : code) * root;
  }
}

// `history` has kTaps earlier samples ahead of the new ones.
static void Equalise(float* history, int16_t* samples) {
  for (int i = 0; i < kLines; ++i) {
    float sum = 0;
    for (int tap = 0; tap < kTaps; ++tap) {
      sum += history[i + tap] * (float)(tap < kTaps / 2 ? tap : kTaps - tap);
    }
    samples[i * kChannels] = (int16_t)(sum / 8);
  }
  memmove(history, history + kLines, kTaps * sizeof *history);
}

void* DecodeAudio(void* argument) {
  struct Job* job = argument;
  pthread_setname_np(pthread_self(), "audio");
  const int bank_file = OpenDevice("/dev/uio1");
  volatile struct AcceleratorRegisters* bank = MapRegisters(bank_file);
  const int speaker = OpenDevice("/dev/speaker");
  const int input = OpenDevice("/dev/bitstream");
  const int64_t start = Now();

  static uint8_t bits[kFrameBytes];
  static float lines[kLines], history[kChannels][kTaps + kLines];
  static int16_t samples[kGranules][kLines * kChannels];
  for (int frame = 1; frame <= job->frames; ++frame) {
    Check(read(input, bits, sizeof bits) == sizeof bits ? 0 : -1, "read");
    for (int part = 0; part < kGranules * kChannels; ++part) {
      const int channel = part % kChannels;
      Unpack(bits + part * kLines / 2, lines);
      bank->source = (uintptr_t)lines;
      bank->destination = (uintptr_t)(history[channel] + kTaps);
      bank->length = sizeof lines;
      __sync_synchronize();
      bank->start = 1;
      AwaitInterrupt(bank_file);
      Equalise(history[channel], samples[part / kChannels] + channel);
    }
    Check(write(speaker, samples, sizeof samples) > 0 ? 0 : -1, "write");
    AddDelay(&job->delays, Now() - start - frame * kPeriod);
  }
  return NULL;
}
