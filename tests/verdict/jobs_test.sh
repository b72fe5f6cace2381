#!/bin/bash
# The jobs of paced loops, against what the programs count themselves.
# shellcheck disable=SC2016,SC2317

source tests/verdict/lib.sh

readonly WAITS=(absolute if-early sleep_until usleep nanosleep-again condition semaphore future poll ppoll select epoll one-shot)
readonly CATCH_UPS=(keep skip rebase restart drift)

# each_loop FUNCTION: calls it with every variant of paced.cc.
each_loop() {
  local wait catch_up program
  program=$(built tests/verdict/paced.cc)
  for wait in "${WAITS[@]}"; do
    for catch_up in "${CATCH_UPS[@]}"; do "$1" "$program" "$wait" "$catch_up"; done
  done
}

test_every_way_to_wait_shows_its_period() {
  check() {
    local load
    for load in 3000 '0 0 0'; do
      # shellcheck disable=SC2086
      judge met -- "$@" $load
      expect_report '$jobs | .period_ns == 5e6 and .count == 199 and .released_by == "grid"'
    done
  }
  each_loop check
}

test_with_a_declared_period_the_misses_are_the_programs_own() {
  check() {
    local load
    for load in 6000 '6000 100' '12000 50 51' '6000 0 20'; do
      # shellcheck disable=SC2086
      judge missed --set threads.control.period=5ms -- "$@" $load
      expect_report '($jobs.deadline_misses - $own | fabs) <= 1 and $jobs.deadline_misses <= $jobs.count'
    done
  }
  each_loop check
}

test_without_one_an_overload_is_never_met() {
  check() {
    local load
    for load in 6000 '6000 100' '6000 0 20' '5100 0 1'; do
      # shellcheck disable=SC2086
      simulate -- "$@" $load
      expect_report '$own > 0 and .verdict != "met" and .deadline_misses <= $own + 1'
    done
  }
  each_loop check
}

test_nor_if_its_rounds_are_uneven_or_wait_inside() {
  local program way
  program=$(built tests/verdict/habits.c)
  simulate --set threads.worker.period=5ms -- "$program" uneven
  expect_report '.verdict != "met"'
  for way in 0 1 2; do
    habit missed --set threads.worker.period=5ms -- waits-inside $way
    expect_report '$jobs.deadline_misses | . >= 59 and . <= 60'
    habit unknown -- waits-inside $way
    expect_doubts overloaded-loop
  done
}

test_a_handler_that_limits_its_rate_is_no_overload() {
  habit met -- limits-rate
}

test_a_loop_that_only_computes_until_a_time_is_no_overload() {
  habit met -- computes
}

test_pauses_give_jobs_and_only_a_declared_deadline() {
  local way
  for way in 0 1 2 3 4 5; do
    habit unknown -- pauses $way
    expect_doubts no-deadline
    expect_report '$jobs | .count == 59 and .deadline_ns == null and .period_ns == null and .released_by == "sleep"'
  done
  habit missed --set threads.worker.deadline=5ms -- pauses
  expect_report '$jobs | .deadline_misses == 59 and .response_ns.max < 6.1e6'
  habit met --set threads.worker.deadline=7ms -- pauses
  habit unknown -- irregular
  expect_report '$jobs.deadline_ns == null'
}

test_a_sleep_in_a_handler_releases_nothing() {
  local way
  for way in 0 1; do
    habit met -- handler $way
    expect_report '$jobs == null'
    habit met --set threads.worker.deadline=1ms -- handler $way
    expect_report '$jobs | .count == 60 and .response_ns.min > 200e3 and .response_ns.max < 300e3'
  done
}

test_a_reply_inside_a_job_is_no_event() {
  habit met --set threads.worker.deadline=1ms -- asks
  expect_report '$jobs | .count == 59 and .response_ns.min > 200e3'
}

test_a_timer_paces_its_handler_and_whoever_that_wakes() {
  local way
  for way in in-handler from-handler in-threads from-threads; do
    habit met -- $way 3000
    expect_report '.least_margin.percent | . > 35 and . < 40'
    habit missed -- $way 6000
  done
}

test_a_thread_that_is_kept_from_its_timer_misses() {
  habit met --set cpu.cores=1 -- starved 100
  habit missed --set cpu.cores=1 -- starved 23000
  habit missed --set cpu.cores=1 --until 200ms -- starved 500000
}

test_a_poll_loop_is_judged_by_its_events_too() {
  habit met -- mixed 2000
  habit met --set threads.worker.deadline=1ms -- mixed 500
  habit missed --set threads.worker.deadline=1ms -- mixed 2000
}

test_a_thread_that_polls_between_pauses_counts_the_wait() {
  habit met --set threads.worker.deadline=1ms -- polls 500
  habit missed --set threads.worker.deadline=1ms -- polls 2000
}

test_one_timers_job_can_make_another_late() {
  habit met -- two-timers 3000
  habit missed -- two-timers 14000
}

test_a_least_sleep_hides_no_overload() {
  habit met -- clamps 1500
  habit missed -- clamps 5500
  habit missed -- clamps 7000
  expect_report '$jobs.deadline_ns == 5e6'
}

test_a_declared_period_keeps_a_second_sleep_inside_its_round() {
  habit met --set threads.worker.period=5ms -- two-phases 3500
  expect_report '$jobs | .count == 59 and .response_ns.min > 4.5e6'
  habit missed --set threads.worker.period=5ms -- two-phases 4500
}

test_a_break_is_no_miss() {
  local way
  for way in 0 1 2; do habit met -- takes-breaks $way; done
}

test_set_up_is_no_job() {
  habit met -- sets-up
}

test_a_new_period_is_no_miss() {
  habit met -- changes-period
}

test_clean_up_is_no_job_but_a_late_last_round_is_a_doubt() {
  habit met -- cleans-up
  habit unknown -- last-overruns
  expect_doubts unclear-job
}

run_tests
