// token_ring THREADS HANDOVERS: passes a token round a ring of semaphores. With
// two threads this is a ping-pong.

#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>

static long threads;
static long laps;
static sem_t* turns;

static void* Pass(void* argument) {
  sem_t* own = argument;
  sem_t* next = own + 1 < turns + threads ? own + 1 : turns;
  for (long lap = 0; lap < laps; ++lap) {
    sem_wait(own);
    sem_post(next);
  }
  return NULL;
}

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  threads = atol(argv[1]);
  laps = 1 + atol(argv[2]) / threads;
  turns = calloc(threads, sizeof *turns);
  pthread_t* handles = calloc(threads, sizeof *handles);
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, 128 << 10);
  for (long i = 0; i < threads; ++i) {
    sem_init(&turns[i], 0, 0);
    if (pthread_create(&handles[i], &attributes, Pass, &turns[i]) != 0) abort();
  }
  sem_post(&turns[0]);
  for (long i = 0; i < threads; ++i) pthread_join(handles[i], NULL);
  free(handles);
  return 0;
}
