#!/usr/bin/env bash
# Interrupt sources, accuracy against Linux, and what a user sees go wrong.

source tests/devices/lib.sh

rebuild "$TEST_TMPDIR/listen" tests/devices/listen.c

# listen COUNT [OPTION]...
listen() { rtshim run --target t.toml --report report.json "${@:2}" -- "$TEST_TMPDIR/listen" "$1"; }

# interrupt KEY...: a target with one interrupt, which traces its latencies.
interrupt() {
  printf '%s\n' 'extends = "ideal"' 'probes = {trace = "trace.csv", traced = ["*entry*"]}' \
    '[[interrupts]]' 'name = "a"' "$@" >t.toml
}

arrivals() { awk -F, '/entry/ { print $1 }' trace.csv; }

test_response_times_match_linux() {
  rebuild_response
  for name in identical mixed; do
    rtshim run --target "$APPS/interrupts/$name.toml" --report report.json -- ./response $name >trace.csv
    rtshim compare "$ROOT/tests/devices/traces/$name.csv" trace.csv --tolerance 1
    expect_eq "$(grep '^# result' "$ROOT/tests/devices/traces/$name.csv")" "$(grep '^# result' trace.csv)"
    expect_json '[.interrupts[].lost] | add == 0' report.json
  done
}

test_recorded_times_are_replayed() {
  printf 'time_us\n100\n250.5\n9000\n' >times.csv
  interrupt 'times = "times.csv"'
  expect_status 0 listen 3
  expect_eq '100000 250500 9000000' "$(arrivals | xargs)"
  expect_match '^  a +3 +0 ' stderr
}

test_jitter_does_not_add_up() {
  interrupt 'period = "1 ms"' 'jitter = "100 us"'
  listen 500
  arrivals | awk '{ late = $1 - NR * 1e6; if (late < 0 || late > 1e5) exit 1; sum += late }
    END { exit !(NR == 500 && sum / NR > 45e3 && sum / NR < 55e3) }'
}

test_poisson_arrivals_follow_the_seed() {
  interrupt 'mean_interval = "1 ms"'
  listen 2000 && arrivals >first
  expect_json '.virtual_time_ns | . > 1.85e9 and . < 2.15e9' report.json
  listen 2000 && arrivals | cmp - first
  listen 2000 --set sim.seed=99
  [[ $(arrivals) != "$(<first)" ]] || fail "the seed changed nothing"
}

test_a_stream_goes_from_file_to_file() {
  seq 5000 >in.txt
  cat >t.toml <<'END'
extends = "ideal"
devices = [{name = "in", type = "source", data = "in.txt", block = 1000, period = "1 ms"},
           {name = "out", type = "sink", data = "out.txt", block = 1000, period = "1 ms"}]
END
  rtshim run --target t.toml -- dd if=/dev/in of=/dev/out bs=4096 conv=notrunc
  cmp in.txt out.txt
}

test_bad_hardware_is_refused_with_file_and_line() {
  interrupt 'core = 4'
  expect_error 't.toml:5: .*core 4' listen 1
  printf 'time_us\n100\nsoon\n' >times.csv
  interrupt 'times = "times.csv"'
  expect_error 'times.csv:3: ' listen 1
  interrupt '[[devices]]' 'name = "x"' 'type = "timer"' 'address = 0x1000' \
    '[[devices]]' 'name = "y"' 'type = "timer"' 'address = 0x1800'
  expect_error "t.toml:12: .*'y'.* overlap .*'x'" listen 1
}

test_a_wait_for_a_masked_interrupt_is_a_deadlock() {
  interrupt 'period = "1 ms"' 'auto_mask = true' 'task = "5 us"'
  expect_status 123 listen 2
  expect_match 'waits for /dev/uio0, whose interrupt is masked; write 1' stderr
}

test_a_wait_beyond_the_last_interrupt_is_a_deadlock() {
  interrupt 'period = "1 ms"' 'count = 2'
  expect_status 123 listen 3
  expect_match 'deadlock at 2(\.0*)? ms' stderr
}

test_an_unheard_signal_is_a_warning() {
  interrupt 'period = "1 ms"' 'signal = "SIGRTMIN+1"'
  expect_status 0 rtshim run --target t.toml -- sleep 0.01
  expect_match "never heard the interrupt 'a'; let it handle or block signal 35" stderr
}

run_tests
