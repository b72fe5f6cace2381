#!/bin/bash
# Any number of host threads gives the same output and report, on a busy host.

source tests/run/lib.sh

sha256sum /dev/zero &
trap 'kill $!' EXIT

# same FLAG... -- PROGRAM...: leaves the report of four host threads.
same() {
  local threads
  # Of one length, since the size of the environment moves the stack.
  result --set sim.host_threads=0001 "$@" >expected
  for threads in 0002 auto 0004; do
    result --set sim.host_threads=$threads "$@" | diff expected - >difference ||
      fail "$threads host threads, $*: $(head -n 20 difference)"
  done
}

test_random_programs() {
  local seed program flown=0
  program=$(built tests/run/random_program.c)
  for seed in $(seq "${SEEDS:-12}"); do
    same --target "$( ((seed % 3)) && echo ideal || echo qemu-virt)" \
      --set cpu.cores=$((1 + seed % 5)) -- "$program" "$seed"
    jq -e '.host.parallel_share > 0.3' report.json >/dev/null && flown=$((flown + 1))
  done
  ((flown >= 8)) || fail "only $flown programs ran in parallel"
}

test_a_run_that_is_cut_short() {
  local seed
  for seed in 3 4 5; do
    same --until ${seed}ms -- "$(built tests/run/random_program.c)" $seed
  done
}

test_interrupts() {
  same --set interrupts.sensor.period=130us --set interrupts.sensor.handler=9us \
    -- "$(built tests/run/random_program.c)" 4
  expect_json '.host.parallel_share > 0.3' report.json
}

test_caches() {
  RTSHIM_TARGET=cortex-a53
  same -- "$(built tests/run/random_program.c)" 2
  expect_json '.caches.l1d.misses > 0' report.json
  same --target ideal -- "$(built tests/run/random_program.c)" 2
}

test_apps() {
  local source
  for source in controller/controller.c parallel/heat.c parallel/kmeans.cc pipeline/pipeline.cc; do
    same -- "$(built apps/$source)"
  done
  rtshim-cc -O2 -pthread "$ROOT"/apps/tasksets/*.c -o tasksets
  same --target qemu-virt --until 200ms -- ./tasksets partitioned-4
}

test_a_wrong_number_is_refused() {
  expect_error 'host_threads.*auto' rtshim run --target ideal --set sim.host_threads=0 -- true
}

run_tests
