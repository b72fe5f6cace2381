#!/bin/bash
# gdb stops, inspects and resumes a simulated program.

source tests/failures/modes.sh

# debug COMMAND... -- ARGUMENT...: the runtime's own signals pass silently.
debug() {
  local commands=(-iex 'set debuginfod enabled off' -ex 'set breakpoint pending on'
    -ex 'handle all nostop noprint pass' -ex 'handle SIGSEGV stop print')
  while [[ $1 != -- ]]; do
    commands+=(-ex "$1")
    shift
  done
  expect_status 0 timeout -s KILL 60 gdb -nx -batch "${commands[@]}" \
    --args rtshim run --target ideal -- "$APP" "${@:2}"
}

check_breakpoint() {
  debug 'break Accumulate' run backtrace finish 'print total' next continue --
  expect_match '^#0 .*Accumulate \(amount=.*42\)' stdout
  expect_match '^#1 .*Worker' stdout
  expect_match '^[$]1 = 42' stdout
  expect_match 'total is 42' stdout
  expect_match 'exited normally' stdout
}
test_breakpoint_in_a_thread() { in_each_mode debuggee check_breakpoint; }

check_fault() {
  debug run backtrace -- null
  expect_match 'received signal SIGSEGV' stdout
  expect_match '^#0 .*WriteThroughNull' stdout
  expect_match '^#1 .*Crash' stdout
}
test_stops_at_a_fault() { in_each_mode crash check_fault; }

run_tests
