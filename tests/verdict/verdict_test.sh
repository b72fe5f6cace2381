#!/bin/bash
# Doubts, exit statuses, and the files for CI.
# shellcheck disable=SC2016

source tests/verdict/lib.sh

test_the_verdict_comes_first_with_its_margin() {
  habit met -- in-handler 3000
  expect_match "^rtshim: met; the least margin is 3[0-9]\.[0-9]% \(1\.[0-9]+ ms\), in thread 'worker'$" <(head -n 1 stderr)
  expect_json 'keys_unsorted[:2] == ["verdict", "least_margin"] and .doubts == []' report.json
}

test_a_margin_is_demanded_of_every_deadline() {
  habit met --margin 30 -- in-handler 3000
  habit missed --margin 45% -- in-handler 3000
  expect_report '.deadline_misses == 0 and .required_margin_percent == 45'
}

test_io_is_a_doubt_only_where_it_can_delay_a_job() {
  local way
  for way in syncs:disk-io sends:network-io; do
    habit unknown -- "${way%:*}" 0
    expect_doubts "${way#*:}"
    habit met -- "${way%:*}" 1
    habit met --set cpu.cores=1 -- "${way%:*}" 2
    habit unknown -- "${way%:*}" 3
    expect_match "ran in 'helper', which can delay 'worker'" stderr
  done
}

test_a_doubt_has_a_remedy_and_can_be_accepted() {
  habit unknown -- syncs
  expect_report '.doubts[0] | (.text | contains("fsync")) and (.remedy | length > 0)'
  expect_match 'deadlines +none missed' stderr
  habit met --accept disk-io -- syncs
  expect_report '.doubts == [] and .accepted_doubts[0].id == "disk-io"'
  expect_error 'RTSHIM_ACCEPT.*disk-io' env RTSHIM_ACCEPT=disc "$(built tests/verdict/habits.c)" syncs
}

test_a_miss_outranks_a_doubt() {
  habit missed --set threads.worker.deadline=1us -- syncs
  expect_report '.doubts[0].id == "disk-io"'
}

test_what_was_not_checked_is_a_doubt() {
  habit unknown --set threads.worker.deadline=1s -- computes
  expect_doubts no-job
  habit unknown --set threads.typo.deadline=1s -- waits
  expect_doubts no-job
  habit unknown -- forks
  expect_doubts child-process
  habit unknown -- executes
  expect_doubts child-process
  habit unknown -- fails 7
  expect_doubts program-failed
  habit unknown -- fails 0
  expect_doubts program-failed
}

test_host_time_leaves_only_the_misses_that_it_cannot_explain() {
  cc -O2 -pthread "-I$ROOT" "-I$DIST/include" "$ROOT/tests/verdict/habits.c" -o stock
  judge unknown --set threads.worker.deadline=1s -- ./stock waits
  expect_doubts host-time
  judge unknown --set threads.worker.deadline=1s --set sim.unannotated=nothing -- ./stock waits
  expect_doubts free-code
  judge missed --set threads.worker.deadline=1ms -- ./stock pauses
  local slow=(--set threads.worker.deadline=7ms --set sim.cycles_per_host_ns=10000 --set cpu.clock=1MHz --set os.costs.sleep_exit=0)
  judge unknown --target ideal "${slow[@]}" -- ./stock pauses
  expect_report '.deadline_misses > 0'
  judge missed --target ideal "${slow[@]}" --accept host-time -- ./stock pauses
}

test_check_keeps_the_statuses_of_a_deadlock_and_an_error() {
  expect_status 123 rtshim run --check -- "$(built tests/verdict/habits.c)" deadlocks
  expect_status 125 rtshim run --check --set cpu.cores=0 -- "$(built tests/verdict/habits.c)" waits
}

test_fail_on_miss_warns_if_it_had_nothing_to_check() {
  expect_status 0 rtshim run --fail-on-miss -- "$(built tests/verdict/habits.c)" pauses
  expect_match 'warning: --fail-on-miss had no deadline' stderr
  expect_status 7 rtshim run --fail-on-miss -- "$(built tests/verdict/habits.c)" fails 7
}

test_the_junit_file_has_a_case_for_each_deadline() {
  habit missed --junit run.xml --set threads.worker.deadline=1us -- waits
  xmllint --xpath 'concat(/testsuites/@tests, " ", /testsuites/@failures, " ", //testcase[failure]/@name)' run.xml >found
  expect_eq '3 1 thread worker' "$(<found)"
}

test_the_job_trace_holds_every_job() {
  habit met --job-trace jobs.csv --set threads.worker.deadline=1ms -- waits
  expect_report ".jobs == $(grep -c '^[a-z]*,[0-9]' jobs.csv) and .worst_response_ns == $(cut -d , -f 4 jobs.csv | sort -n | tail -n 1)"
  rtshim compare --tolerance 0 jobs.csv jobs.csv >/dev/null
}

test_each_process_can_have_files_of_its_own() {
  local program
  program=$(built tests/verdict/habits.c)
  export RTSHIM_QUIET=1 RTSHIM_REPORT=%p.json RTSHIM_JUNIT=%p.xml RTSHIM_JOB_TRACE=%p.csv
  "$program" waits
  "$program" waits
  expect_eq 6 "$(find . -name '[0-9]*.*' | wc -l)"
}

test_a_run_that_lists_tests_says_nothing() {
  expect_status 0 rtshim run --check --fail-on-miss --junit run.xml -- "$(built tests/verdict/habits.c)" --gtest_list_tests
  expect_eq Habits. "$(cat stdout stderr)"
  [[ ! -e run.xml ]]
}

test_rehearsals_repeat_and_leave_no_trace() {
  local program
  program=$(built tests/verdict/paced.cc)
  expect_eq "$(result -- "$program" usleep skip 6000)" "$(result --set sim.host_threads=2 -- "$program" usleep skip 6000)"
  expect_eq 200 "$(<stdout)"
}

run_tests
