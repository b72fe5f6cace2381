#!/bin/bash
# A deadlock ends the run and is explained; an inversion is a warning.

source tests/failures/modes.sh

# deadlocks HOW FUNCTION...: each function is in a backtrace.
deadlocks() {
  local function
  simulate 123 "$1"
  said 'deadlock'
  for function in "${@:2}"; do said "$function"; done
  expect_eq 'still in the buffer' "$(<stdout)"
  expect_json '.format == 1' report.json
}

check_cycle() {
  deadlocks cycle TakeLeftThenRight TakeRightThenLeft
  said 'plato.*mutex.*kant'
  said 'kant.*mutex.*plato'
}
test_lock_cycle() { in_each_mode stuck check_cycle; }

check_lone_waits() {
  deadlocks self LockTwice mutex
  deadlocks cond WaitForLostSignal cond
  deadlocks semaphore WaitForMissingPost sem
}
test_lone_waits() { in_each_mode stuck check_lone_waits; }

check_outside_input() {
  simulate 0 < <(sleep 0.3 && echo late)
  expect_eq late "$(<stdout)"
}
test_waiting_for_input_is_no_deadlock() { in_each_mode outside_input check_outside_input; }

check_inversion() {
  simulate 0
  expect_eq finished "$(<stdout)"
  # The summary names every thread, so look only at the warning's own lines.
  grep -i -A 2 'priority inversion' stderr >warning || fail "no warning in: $(<stderr)"
  expect_match control warning
  expect_match weather warning
  expect_match "[Rr]adio" warning
  simulate 0 inherit
  never_said 'priority inversion'
}
test_priority_inversion() { in_each_mode inversion check_inversion; }

check_shared() {
  simulate 0 semaphore
  simulate 0 mutex
  simulate 125 inheriting
  said 'process-shared'
}
test_process_shared_works_or_is_refused() { in_each_mode shared_across_fork check_shared; }

run_tests
