#!/bin/bash
# Events and chains, against the times that the programs take themselves.
# shellcheck disable=SC2016

source tests/verdict/lib.sh

readonly LINKS=(semaphore named-semaphore condition{,-unlocked,-if-empty,-all} pipe poll epoll eventfd
  {stream,datagram}-pair unix udp tcp sigwait signalfd mq)
readonly NEAR='def near($other): (. / $other - 1 | fabs) < 0.02;'

write_target() {
  cat >board.toml <<TOML
extends = "cortex-a53"
[[threads]]
name = "filter"
deadline = "1 ms"
[[chains]]
name = "brake"
threads = ["sensor", "filter", "actuator"]
deadline = "3 ms"
TOML
}

# relay VERDICT CORES WORK_US BURST
relay() {
  local link
  write_target
  for link in "${LINKS[@]}"; do
    judge "$1" --target board.toml --set "cpu.cores=$2" -- "$(built tests/verdict/relay.cc)" "$link" "$3" "$4"
    expect_doubts ''
    expect_report "$NEAR"' .threads[2].jobs | .count == '$((60 * $4))' and .released_by == "event" and
      .deadline_misses == $own.filter.late and (.response_ns.max | near($own.filter.worst))'
    expect_report "$NEAR"' .chains[0] | .count == 60 and .deadline_misses == $own.chain.late and
      (.latency_ns.max | near($own.chain.worst))'
  done
}

test_single_events() { relay met 4 300 1; }
test_bursts_wait_in_their_queue() { relay missed 4 700 4; }
test_bursts_on_one_core() { relay missed 1 700 4; }
test_a_handler_that_never_catches_up() { relay missed 4 5400 1; }

test_the_worst_instance_is_explained_stage_by_stage() {
  write_target
  judge missed --target board.toml -- "$(built tests/verdict/relay.cc)" pipe 700 4
  expect_report '.chains[0] | [.worst.stages[].thread] == .threads and
    (([.worst.stages[].time_ns] | add) - .latency_ns.max | fabs) < 5'
  expect_report '.chains[0].worst.stages[1] | .waiting_ns > 2e6 and .running_ns > 700e3 and .running_ns < 720e3'
  expect_match '^ +filter .* waiting to be taken, .* running' stderr
}

test_a_chain_alone_decides_the_verdict() {
  local chain=(--set 'chains.c.threads=sensor,filter,actuator' --set chains.c.deadline=3ms)
  judge missed "${chain[@]}" -- "$(built tests/verdict/relay.cc)" condition 2900
  expect_report '.deadline_misses == 0 and .least_margin.chain == "c"'
  expect_status 122 rtshim run --fail-on-miss "${chain[@]}" -- "$(built tests/verdict/relay.cc)" condition 2900
  judge missed "${chain[@]}" --until 12ms -- "$(built tests/verdict/relay.cc)" condition 50000
}

test_a_stage_with_its_own_period_takes_the_newest_data() {
  local way
  for way in 0 1 2; do
    habit met --set chains.c.threads=helper,worker --set chains.c.deadline=5ms -- samples $way
    # The helper's own stamp comes after its timer slack.
    expect_report '.chains[0] | .count == 59 and (.latency_ns.max - $own | . >= 0 and . < 70e3)'
  done
}

test_a_chain_that_names_no_thread_is_an_error() {
  local program
  program=$(built tests/verdict/habits.c)
  expect_error "chain 'c' names no thread" rtshim run --set chains.c.deadline=1ms -- "$program" waits
  expect_error "chain 'c' names 'wroker', which matched no thread; the threads are helper, worker" \
    rtshim run --check --set chains.c.threads=helper,wroker -- "$program" waits
}

run_tests
