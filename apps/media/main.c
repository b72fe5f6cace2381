// media [VIDEO_FRAMES [OUTPUT.mjpeg]]: plays audio and records video for as
// long as the frames take, while a control task answers a keypad.

#define _GNU_SOURCE
#include "media.h"

static sigset_t keypad;
static int keys;
static uint32_t display[64][320];

// Redraws the display for each key.
static void* Control(void* unused) {
  pthread_setname_np(pthread_self(), "control");
  while (sigwaitinfo(&keypad, NULL) > 0) {
    ++keys;
    for (int row = 0; row < 64; ++row) {
      for (int column = 1; column < 320; ++column) {
        display[row][column] += display[row][column - 1] / 3 + keys;
      }
    }
  }
  return unused;
}

int main(int argc, char** argv) {
  struct Job video = {.frames = argc > 1 ? atoi(argv[1]) : 10,
                      .output = argc > 2 ? argv[2] : NULL};
  if (video.frames < 1 || argc > 3) {
    fputs("usage: media [VIDEO_FRAMES [OUTPUT.mjpeg]]\n", stderr);
    return 2;
  }
  struct Job audio = {.frames = video.frames * 13 / 10};
  keypad = BlockSignal(SIGRTMIN + 1);
  const pthread_t control = StartThread(Control, NULL);
  const pthread_t decoder = StartThread(DecodeAudio, &audio);
  const pthread_t encoder = StartThread(EncodeVideo, &video);
  pthread_join(decoder, NULL);
  pthread_join(encoder, NULL);
  pthread_cancel(control);
  pthread_join(control, NULL);
  PrintDelays("audio frames", &audio.delays);
  PrintDelays("video frames", &video.delays);
  printf("keys: %d, display %08x\n", keys, display[63][319]);
  return 0;
}
