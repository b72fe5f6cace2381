#!/usr/bin/env bash
# Code whose time is a guess raises a doubt if it runs in a job, and only then.

source tests/counts/measure.sh

# write_loop: makes main.c from the definitions of Start() and Job() on its input.
write_loop() {
  {
    printf '#include <time.h>\nstatic volatile int n = 100, sum;\n'
    cat
    cat <<'END'
int main(void) {
  Start();
#ifdef IN_MAIN
#ifdef __aarch64__
  asm volatile("msr fpcr, %0" : : "r"(1L << 24));
#endif
#endif
  struct timespec next = {0};
  clock_gettime(CLOCK_MONOTONIC, &next);
  for (int round = 0, rounds = n / 5; round < rounds; ++round) {
    if ((next.tv_nsec += 10000000) >= 1000000000) next.tv_nsec -= 1000000000, ++next.tv_sec;
    clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &next, 0);
    Job(round);
  }
}
END
  } >main.c
}

# expect_doubts IDS FUNCTION [OPTION...]: runs ./app.
expect_doubts() {
  rtshim run "${@:3}" --report report.json -- ./app
  expect_eq "$1" "$(jq -r '[.doubts[].id] | unique | join(" ")' report.json)"
  expect_json ".doubts | tostring | contains(\"$2\")" report.json
}

# expect_built_with_doubts IDS FUNCTION [ARGUMENT...]: optimised or not.
expect_built_with_doubts() {
  for level in -O0 -O2; do
    rebuild main.c app -w $level "${@:3}"
    expect_doubts "$1" "$2"
  done
}

test_a_conditional_in_start_up_code_is_no_doubt() {
  write_loop <<'END'
#ifdef __ARM_NEON
#define LANES 4
#else
#define LANES 1
#endif
static void Start(void) { sum = LANES; }
static void Job(int round) { for (int i = 0; i < n; ++i) sum += i; }
END
  expect_built_with_doubts '' '' -DIN_MAIN
}

test_a_job_that_passes_a_conditional() {
  write_loop <<'END'
static void Start(void) {}
static void Filter(void) {
  int i = 0;
#ifdef __ARM_NEON
  for (; i + 4 <= n; i += 4) Vector(i);
#endif
  for (; i < n; ++i) sum += i;
}
static void Job(int round) { if (round == ROUND) Filter(); }
END
  expect_built_with_doubts target-only-code Filter -DROUND=7
  expect_doubts target-only-code Filter --set cpu.cores=2 --set sim.host_threads=2
  expect_built_with_doubts '' '' -DROUND=n
  choose_target atom
  expect_built_with_doubts '' '' -DROUND=7
}

test_a_job_that_calls_what_is_empty_on_the_host() {
  write_loop <<'END'
static void Start(void) {}
static void Clean(void) {
#ifndef __x86_64__
  for (int i = 0; i < n; ++i) asm volatile("dc cvac, %0" : : "r"(&sum));
#endif
}
static void Job(int round) { Clean(); }
END
  expect_built_with_doubts target-only-code ''
}

test_a_job_that_uses_what_a_header_chose() {
  mkdir include
  printf '#if __aarch64__\n#define HAVE_NEON\n#endif\n' >include/config.h
  write_loop <<'END'
#include <config.h>
#ifdef HAVE_NEON
void Vector(void);
#define FILTER Vector
#else
#define FILTER Scalar
#endif
static void Start(void) {}
static void Scalar(void) { sum += n; }
static void Job(int round) { FILTER(); }
END
  expect_built_with_doubts target-only-code Job -Iinclude
}

test_a_function_without_a_target_form() {
  write_loop <<'END'
[[gnu::noinline]] static void Swap(void) { int x = n; asm("bswap %0" : "+r"(x)); sum = x; }
static void Start(void) { Swap(); }
static void Job(int round) { if (round == ROUND) Swap(); }
END
  expect_built_with_doubts estimated-function Swap -DROUND=7
  expect_built_with_doubts '' '' -DROUND=n
}

test_ordinary_cxx_is_no_doubt() {
  cat >main.cc <<'END'
#include <chrono>
#include <condition_variable>
#include <random>
#include <semaphore>
#include <thread>
int main() {
  using namespace std::chrono_literals;
  std::mt19937 engine;
  std::condition_variable changed;
  std::binary_semaphore go(0);
  std::jthread other([&] { for (int i = 0; i < 20; ++i) go.acquire(); });
  volatile double noise = 0;
  auto next = std::chrono::steady_clock::now();
  for (int i = 0; i < 20; ++i) {
    std::this_thread::sleep_until(next += 10ms);
    noise = std::normal_distribution<>()(engine);
    changed.notify_all();
    go.release();
  }
}
END
  for level in -O0 -O2; do
    rebuild main.cc app -std=c++20 $level
    expect_doubts '' ''
    expect_json '.estimated_functions != []' report.json
  done
}

write_library_user() {
  echo 'int Pack(int n) { volatile int i = 0; while (i < 50 * n) ++i; return n; }' >pack.c
  cc -O1 -c pack.c
  write_loop <<'END'
#include <stdlib.h>
int Pack(int n);
static int is_rare;
static void Start(void) { is_rare = getenv("RARE") != 0; Pack(1); }
static void Job(int round) {
#ifdef __ARM_NEON
  sum += 1;
#endif
  if (is_rare) sum = Pack(n + 1); else for (int i = 0; i < CALLS; ++i) Pack(round);
}
END
}

test_a_call_without_a_model() {
  write_library_user
  expect_built_with_doubts 'default-cost target-only-code' Pack -DCALLS=1 pack.o
  expect_built_with_doubts target-only-code Job -DCALLS=0 pack.o
}

test_a_calibration_leaves_only_the_calls_without_a_model() {
  skip_without_qemu_plugins
  write_library_user
  cross_build main.c cross -w -O1 -g -DCALLS=2 pack.c
  rebuild main.c app -w -O1 -DCALLS=2 pack.o
  rtshim calibrate --binary cross --out app.calibration -- ./app 2>/dev/null
  expect_doubts average-cost Pack --calibration app.calibration
  RARE=1 expect_doubts default-cost Pack --calibration app.calibration
}

run_tests
