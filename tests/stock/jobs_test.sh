#!/bin/bash
# The jobs and verdicts of Debian's rt-app and cyclictest, against their own logs.
# shellcheck disable=SC2016

source tests/lib.sh

# judge VERDICT FLAG... -- PROGRAM...: the programs work by the clock, so their code may be free.
judge() {
  local -A statuses=([met]=0 [unknown]=121 [missed]=122)
  expect_status "${statuses[$1]}" timeout -s KILL 100 rtshim run --target qemu-virt --check --report report.json \
    --set sim.unannotated=nothing --accept free-code "${@:2}"
}

# expect_jobs THREAD FILTER
expect_jobs() { expect_json "def near(\$n): . - \$n | fabs <= 1; first(.threads[] | select($1)).jobs | $2" report.json; }

# write_tasks TIMER_MODE PHASE...: a phase is ROUNDS:WORK_US, and the period is 5 ms.
write_tasks() {
  jq -n --arg mode "$1" --args '{
    tasks: {control: {loop: 1, policy: "SCHED_FIFO", priority: 50, phases: ([$ARGS.positional | to_entries[] |
      (.value | split(":") | map(tonumber)) as [$rounds, $work] |
      {"p\(.key)": {loop: $rounds, runtime: $work, timer: {ref: "tick", period: 5000, mode: $mode}}}] | add)}},
    global: {duration: -1, calibration: 100, lock_pages: false, logdir: ".", log_basename: "log", log_size: 1}}' \
    "${@:2}" >tasks.json
}

# The eighth column of rt-app's log is the slack of a period.
late_periods() { awk '!/^#/ && $8 < 0 { ++late } END { print late + 0 }' log-control-0.log; }

readonly CONTROL='.name | startswith("control")'

test_rt_app_on_time() {
  local mode
  for mode in absolute relative; do
    write_tasks $mode 40:3000
    judge met -- rt-app tasks.json
    expect_eq 0 "$(late_periods)"
    expect_jobs "$CONTROL" '.period_ns == 5e6 and (.count | near(40))'
  done
}

test_rt_app_overloaded() {
  local mode load
  for mode in absolute relative; do
    for load in 40:6000 '20:3000 10:6000 20:3000'; do
      # shellcheck disable=SC2086
      write_tasks $mode $load
      judge missed --set 'threads.control*.period=5ms' -- rt-app tasks.json
      (($(late_periods) >= 10))
      expect_jobs "$CONTROL" ".deadline_misses | near($(late_periods))"
    done
  done
}

test_rt_app_overloaded_without_a_declared_period() {
  local mode
  for mode in absolute relative; do
    write_tasks $mode 40:6000
    judge unknown -- rt-app tasks.json
    expect_json 'any(.doubts[]; .id == "overloaded-loop")' report.json
  done
}

# Without --default-system, cyclictest tunes the host through /dev/cpu_dma_latency.
readonly CYCLICTEST=(cyclictest --default-system --quiet --json=result.json -p 80 -l 300)

test_cyclictest_on_time() {
  local way
  for way in --clock=0 --posix_timers; do
    judge met -- "${CYCLICTEST[@]}" $way -i 1000
    expect_json '.thread["0"] | .cycles == 300 and .max < 1000' result.json
    expect_jobs '.id == 1' '.period_ns == 1e6 and (.count | near(300))'
  done
}

test_cyclictest_that_wakes_too_late() {
  judge missed --set os.costs.timer_interrupt=150us --set cpu.cores=1 \
    --set 'threads.*.deadline=100us' -- "${CYCLICTEST[@]}" -i 1000
  expect_json '.thread["0"] | .cycles == 300 and .min > 100' result.json
  expect_jobs '.id == 1' '.deadline_misses | near(300)'
}

test_cyclictest_with_relative_sleeps_has_no_deadline() {
  judge unknown -- "${CYCLICTEST[@]}" --relative -i 1000
  expect_jobs '.id == 1' '.deadline_ns == null and (.count | near(300))'
}

run_tests
