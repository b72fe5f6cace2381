#!/usr/bin/env bash
source tests/questions/lib.sh

test_the_least_clock_agrees_with_response_time_analysis() {
  local margin factor late
  for margin in 0 25; do
    read -r factor late < <(rta . $margin "${SET[@]}")
    expect_status 0 rtshim search --vary cpu.clock=100MHz..1.2GHz --margin $margin --json "${ONE_CORE[@]}" \
      -- "$TASKS" "${SET[@]}"
    expect_safely_near "$factor" "$(jq '1000 / (.best | rtrimstr("MHz") | tonumber)' stdout)"
    expect_json ".format == 1 and .not_met_above == [] and (.tried | map(select(.verdict != \"met\")) | last.thread) == \"$late\"" stdout
    expect_match 'runs done' stderr
  done
  expect_status 0 rtshim run --check --margin 25 --set "cpu.clock=$(jq -r .best stdout)" "${ONE_CORE[@]}" -- "$TASKS" "${SET[@]}"
}

test_a_loop_that_skips_releases_gains_nothing() {
  SKIP=1 expect_status 0 rtshim search --vary cpu.clock=100MHz..1GHz --json "${ONE_CORE[@]}" -- "$TASKS" a:1000:2000
  expect_safely_near 2 "$(jq '1000 / (.best | rtrimstr("MHz") | tonumber)' stdout)"
}

test_cores_and_a_top_that_misses() {
  expect_status 0 rtshim search --vary cpu.cores=1..4 --until 200ms -- "$TASKS" a:700:1000 b:700:1000 c:700:1000
  expect_match 'least cpu.cores that is met: 3$' stdout
  expect_status 0 rtshim search --vary threads.a.work_factor=3,0.5,1 --until 200ms -- "$TASKS" a:700:1000
  expect_match 'least threads.a.work_factor that is met: 0.5$' stdout
  expect_match '1 of the 2 higher values tried is not met' stdout
}

test_without_an_answer_the_status_is_the_verdict() {
  expect_status 122 rtshim search --vary cpu.cores=1..2 --set threads.a.period=1ms --until 200ms --json -- "$TASKS" a:1100:1000
  expect_json '.best == null and (.tried | map(.value)) == ["1", "2"]' stdout
  expect_status 121 rtshim search --vary cpu.cores=1..2 -- true
  expect_match 'no-deadline' stdout
  expect_match 'remedy: declare' stdout
}

test_only_what_the_programs_own_target_allows_is_tried() {
  rtshim-cc --rtshim-target=cortex-a53 -O2 -pthread -I"$ROOT" "$ROOT/tests/questions/tasks.c" -o cached
  expect_status 0 rtshim search --vary cache.l1d.size=5K..40K --until 110ms --json -- ./cached a:100:1000
  expect_json '(.tried | map(.value)) == ["8KiB", "16KiB", "32KiB"]' stdout
}

test_leaves_nothing_behind_whatever_the_environment_asks() {
  mkdir tmp%p work
  export TMPDIR=$PWD/tmp%p RTSHIM_CHECK=1 RTSHIM_JUNIT=$PWD/work/j.xml RTSHIM_FAIL_ON_MISS=1
  (cd work && rtshim search --vary cpu.cores=1..2 --until 200ms --json -- "$TASKS" a:700:1000 b:700:1000) >answer
  expect_json '.best == "2" and (.tried[0].cause | test("status") | not)' answer
  (cd work && exec rtshim search --vary cpu.cores=1..2 -- "$TASKS" a:1:1000) &
  eventually compgen -G "$TMPDIR/*/*/1/stdout"
  kill $!
  expect_status 143 wait $!
  expect_eq '' "$(find tmp%p work -mindepth 1)"
}

test_shows_a_bar_on_a_terminal() {
  script -qec "rtshim search --vary cpu.cores=1,2 --until 110ms -- $TASKS a:1:1000" screen >/dev/null
  expect_match '\[ +\] 0 of 2 runs' screen
}

test_bad_input() {
  expect_error 'no value in it; put the lower end first' rtshim search --vary cpu.clock=1GHz..100MHz -- "$TASKS"
  expect_error 'not numeric.*rtshim sweep' rtshim search --vary cpu.model=a..b -- "$TASKS"
  expect_error 'varies one key' rtshim search --vary cpu.cores=1..2 --vary cpu.clock=1GHz..2GHz -- "$TASKS"
  expect_error "did you mean 'cpu.clock'" rtshim search --vary cpu.cores=1..2 --set cpu.clok=1GHz -- "$TASKS"
  expect_error 'no value that the target allows.*affinity' \
    rtshim search --vary cpu.cores=1..2 --set threads.a.affinity=3 -- "$TASKS"
  expect_error 'every run failed.*nothing' rtshim search --vary cpu.cores=1..2 --calibration nothing -- "$TASKS"
  expect_error 'missing' rtshim search --vary cpu.cores=1..2 -- ./missing
  TMPDIR=/nowhere expect_error 'set TMPDIR' rtshim search --vary cpu.cores=1..2 -- "$TASKS"
}

run_tests
