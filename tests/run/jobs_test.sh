#!/bin/bash
# Jobs are recognised, and the target changes how they are scheduled.

source tests/run/lib.sh

# near FILTER MICROSECONDS: to within the program's own few instructions.
near() { expect_json "(($1) / 1000 - $2 | fabs) < 5" report.json; }

test_each_way_to_wait_gives_jobs() {
  local way
  for way in absolute sleep_until signal timerfd poll marks; do
    simulate -- "$(built tests/run/periodic.cc)" $way
    expect_json '.deadline_misses == 1 and .jobs >= 17 and .jobs <= 20' report.json
    near '.threads[0].jobs.response_ns.min' 3000
    near '.threads[0].jobs.response_ns.max' 12000
    near '.threads[0].jobs.deadline_ns' 10000
    expect_match '1 MISSED' stderr
  done
  expect_json '.regions.work.count == 20 and .time_sources.declared_ns == 69e6' report.json
}

test_fail_on_miss() {
  local program
  program=$(built tests/run/periodic.cc)
  expect_status 122 rtshim run --fail-on-miss -- "$program" absolute
  expect_status 0 rtshim run --fail-on-miss --until 50ms -- "$program" absolute
}

test_marks_do_nothing_natively_and_work_without_a_rebuild() {
  g++ -O1 -std=c++20 "-I$ROOT" "-I$DIST/include" "$ROOT/tests/run/periodic.cc" -o stock
  ./stock marks
  simulate --set sim.unannotated=nothing -- ./stock absolute
  expect_json '.worst_response_ns == 12e6 and .repeatable' report.json
}

# By response-time analysis: 1, 1 + 2 = 3, and 3 * 1 + 2 * 2 + 3 = 10 ms.
test_response_times_follow_the_cores() {
  local program
  program=$(built tests/speed/delays.c)
  simulate --until 1s --set cpu.cores=1 -- "$program" 1000:4000 2000:6000 2900:13000
  near '.threads[1].jobs.response_ns.max' 1000
  near '.threads[2].jobs.response_ns.max' 3000
  near '.threads[3].jobs.response_ns.max' 9900
  simulate --until 1s --set cpu.cores=3 -- "$program" 1000:4000 2000:6000 2900:13000
  near '.threads[3].jobs.response_ns.max' 2900
}

test_edf_meets_what_fixed_priorities_miss() {
  local set=(--until 1s --set cpu.cores=1 -- "$(built tests/speed/delays.c)" 2000:4000 4900:10000)
  simulate "${set[@]}"
  expect_json '.deadline_misses > 10' report.json
  simulate --set os.scheduler=g-edf "${set[@]}"
  expect_json '.deadline_misses <= 1' report.json
}

test_rules_change_threads_by_name_and_function() {
  local program
  program=$(built apps/controller/controller.c)
  simulate --set threads.logger.priority=90 --set threads.typo.nice=1 -- "$program"
  expect_json '.threads[] | select(.name == "logger") | .priority == 90' report.json
  expect_match "warning: .*'typo' matched no thread" stderr
  printf 'extends = "ideal"\n[[threads]]\nfunction = "RunJobs"\naffinity = [2]\n' >board.toml
  simulate --target board.toml --until 1s -- "$(built tests/speed/delays.c)" 1000:4000 1000:4000
  expect_json '[.cores[].load > 0.49] == [false, false, true, false]' report.json
}

run_tests
