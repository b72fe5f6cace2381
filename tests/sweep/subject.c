// Behaves as $MODE says. By default it copies in.txt, standard input and its
// arguments to out/copy.txt, and sleeps a millisecond for each core.

#define _GNU_SOURCE
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

static pthread_mutex_t locks[2] = {PTHREAD_MUTEX_INITIALIZER,
                                   PTHREAD_MUTEX_INITIALIZER};

// The second thread starts a little after the first has let go of both locks.
static void* LockBoth(void* second) {
  const int first = second != NULL;
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  const struct timespec start = {now.tv_sec + 1, first * 20000L};
  const struct timespec hold = {0, 10000};
  clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &start, NULL);
  pthread_mutex_lock(&locks[first]);
  nanosleep(&hold, NULL);
  pthread_mutex_lock(&locks[!first]);
  pthread_mutex_unlock(&locks[0]);
  pthread_mutex_unlock(&locks[1]);
  return NULL;
}

static void Race(void) {
  pthread_t other;
  pthread_create(&other, NULL, LockBoth, &other);
  LockBoth(NULL);
  pthread_join(other, NULL);
}

static void Copy(FILE* from, FILE* to) {
  for (int c; from != NULL && (c = getc(from)) != EOF;) putc(c, to);
}

int main(int argc, char** argv) {
  const char* mode = getenv("MODE") != NULL ? getenv("MODE") : "";
  if (strcmp(mode, "crash") == 0) raise(SIGSEGV);
  if (strcmp(mode, "fail") == 0) return 3;
  if (strcmp(mode, "race") == 0) Race();
  for (int i = 0; i < 2 && strcmp(mode, "deadlock") == 0; ++i) {
    pthread_mutex_lock(&locks[0]);
  }
  while (strcmp(mode, "held") == 0 && access(getenv("GO"), F_OK) != 0) sleep(1);

  const long cores = sysconf(_SC_NPROCESSORS_ONLN);
  FILE* out = fopen("out/copy.txt", "a");
  if (out == NULL) return 4;
  fprintf(out, "%ld cores\n", cores);
  Copy(fopen("in.txt", "r"), out);
  Copy(stdin, out);
  for (int i = 1; i < argc; ++i) fprintf(out, "%s\n", argv[i]);
  usleep(1000 * cores);
  return fclose(out);
}
