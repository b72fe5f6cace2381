#!/bin/bash
# Ctrl-C and --until end a program that would never exit, and still report.

source tests/failures/modes.sh

# interrupt STATUS ARGUMENT...: timeout passes the SIGINT on to the program.
interrupt() {
  local line output status=0
  rm -f report.json pipe
  mkfifo pipe
  timeout --foreground -s KILL 20 env --default-signal \
    rtshim run --target ideal --report report.json -- "$APP" "${@:2}" >pipe 2>stderr &
  exec {output}<pipe
  read -r -u "$output" line || fail "no output: $(<stderr)"
  expect_eq ready "$line"
  sleep 0.1
  kill -INT $!
  wait $! || status=$?
  exec {output}<&-
  [[ $status == "$1" ]] || fail "status $status, not $1, from ${*:2}: $(<stderr)"
}

check_unhandled() {
  local how
  for how in spin tick pause; do
    interrupt 130 $how
    expect_json '.format == 1' report.json
  done
}
test_ctrl_c_still_reports() { in_each_mode endless check_unhandled; }

check_handled() {
  local how
  for how in spin tick pause; do interrupt 3 $how handled; done
}
test_ctrl_c_reaches_the_handler() { in_each_mode endless check_handled; }

check_until() {
  expect_status 0 "${SIMULATE[@]}" --until 50ms -- "$APP" spin
  expect_json '.virtual_time_ns == 50e6' report.json
  expect_status 0 "${SIMULATE[@]}" --until 60.5s -- "$APP" tick
  expect_json '.virtual_time_ns == 60.5e9' report.json
  expect_eq 'tick 60' "$(tail -n 1 stdout)"
}
test_until() { in_each_mode endless check_until; }

run_tests
