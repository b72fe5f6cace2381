#!/bin/bash
# Debian's rt-tests, as packaged, judged by their own measurements.

source tests/lib.sh

# With nothing charged for code and a free OS, every latency must be zero.
readonly FREE=(--set sim.unannotated=nothing)
# Otherwise cyclictest tunes the host through /dev/cpu_dma_latency.
readonly CYCLICTEST=(cyclictest --default-system --quiet --json=result.json)

# simulate [FLAG...] -- PROGRAM...: in a session of its own, since pi_stress
# signals its whole process group when it fails.
simulate() {
  expect_status 0 setsid -w timeout -s KILL 60 \
    rtshim run --target ideal --report report.json "$@"
}

test_cyclictest_on_every_core() {
  simulate "${FREE[@]}" -- "${CYCLICTEST[@]}" --smp --mlockall --nsecs -p 80 -i 1000 -d 0 -l 20000
  expect_json '[.thread[].cpu] == [0, 1, 2, 3]' result.json
  expect_json 'all(.thread[]; .cycles >= 19999 and .min == 0 and .max == 0)' result.json
  expect_json '.virtual_time_ns | . >= 20e9 and . < 21e9' report.json
}

test_cyclictest_duration_is_virtual() {
  simulate -- "${CYCLICTEST[@]}" -p 80 -i 100000 --duration 10m
  expect_json '.thread["0"].cycles | . >= 5990 and . <= 6010' result.json
  expect_json '.virtual_time_ns | . >= 600e9 and . < 610e9' report.json
}

test_cyclictest_other_ways_to_wait() {
  local way
  for way in --posix_timers --relative --system --clock=1; do
    simulate "${FREE[@]}" -- "${CYCLICTEST[@]}" "$way" --nsecs -p 80 -i 1000 -l 500
    expect_json '.thread["0"] | .cycles == 500 and .min == 0 and .max == 0' result.json
  done
}

# It ends when its first group has made that many inversions.
test_pi_stress() {
  simulate -- pi_stress --groups 3 --inversions 200 --quiet --json=result.json
  expect_json '.return_code == 0 and .inversion >= 200' result.json
  # Inheritance bounds each of these inversions.
  if grep -qi 'priority inversion' stderr; then fail "$(<stderr)"; fi
}

test_pi_stress_on_one_core() {
  simulate -- pi_stress --uniprocessor --rr --groups 2 --inversions 200 --quiet --json=result.json
  expect_json '.return_code == 0 and .inversion >= 200' result.json
}

test_ptsematest() {
  simulate "${FREE[@]}" -- ptsematest --smp -p 80 -i 1000 -d 0 -l 1000 --quiet --json=result.json
  expect_json '[.thread[].receiver.cpu] == [0, 1, 2, 3]' result.json
  expect_json 'all(.thread[]; .sender.samples == 1000 and .receiver.max == 0)' result.json
  expect_json '.virtual_time_ns >= 0.99e9' report.json
}

test_signaltest() {
  simulate "${FREE[@]}" -- signaltest --threads=3 -p 80 -l 1000 --quiet --json=result.json
  expect_json '[.thread[].cycles] == [1000, 1000, 1000]' result.json
  # The first thread times the round trip; the others also see its pauses.
  expect_json '.thread["0"].max == 0' result.json
}

run_tests
