#!/bin/bash
# A crash keeps its signal, and the report is still written.

source tests/failures/modes.sh

# dies_of SIGNAL ARGUMENT...: unlike bash, xargs tells a signal from a status.
dies_of() {
  rm -f report.json
  expect_status 125 env LC_ALL=C xargs -a /dev/null "${SIMULATE[@]}" -- "$APP" "${@:2}"
  said "terminated by signal $(kill -l "$1")\$"
  expect_json '.virtual_time_ns >= 1e9' report.json
}

check_signals() {
  dies_of SEGV null
  never_said 'stack overflow'
  dies_of FPE divide
  dies_of ABRT abort
  dies_of TERM term
}
test_crash_keeps_its_signal() { in_each_mode crash check_signals; }

check_overflow() {
  dies_of SEGV overflow "$@"
  said 'stack overflow.*doomed|doomed.*stack overflow'
  said Descend
}
test_stack_overflow() { in_each_mode crash check_overflow; }

check_overflow_in_main() { check_overflow main; }
test_stack_overflow_in_main() {
  ulimit -s 4096
  in_each_mode crash check_overflow_in_main
}

run_tests
