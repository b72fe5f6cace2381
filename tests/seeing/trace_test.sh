#!/usr/bin/env bash
source tests/seeing/lib.sh

# expect_event FILTER: some event of t.json passes it.
expect_event() { expect_json "any(.traceEvents[]; $1)" t.json; }

test_shows_who_kept_the_job_waiting() {
  expect_status 0 rtshim run --trace t.json --report r.json -- "$APP" reader
  expect_event '.name == "thread_name" and .args.name == "core 0"'
  expect_event '.name == "thread_name" and .args.name == "reader"'
  expect_event '.name == "thread_name" and .args.name == "timer on core 0"'
  expect_event '.name == "blocked on mutex bus held by main" and (.dur | round) == 1300'
  expect_event '.name == "bus" and .args.thread == "main" and (.ts | round) == 1003500'
  expect_event '.name == "release" and .ts == 1004000'
  expect_event '.name == "deadline miss" and .ts == 1005000'
  # Every arrow that ends has begun.
  # shellcheck disable=SC2016
  expect_json '.traceEvents | map(select(.flow_in).bind_id) as $ends
    | $ends != [] and $ends - map(select(.flow_out).bind_id) == []' t.json
  expect_json '.threads[1].jobs.worst_job | .release_ns == 1004000000 and .missed
    and (.shares[0] | .cause == "blocked" and .by == 0 and (.time_ns - 1300000 | fabs) < 100)' r.json
  expect_match 'reader +1.3 ms blocked on mutex bus held by main, [0-9]+ ns running' stderr
}

test_watching_changes_nothing() {
  rtshim run --target qemu-virt --report plain.json -- "$APP" reader
  rtshim run --target qemu-virt --report watched.json --trace t.json --html p.html -- "$APP" reader
  cmp <(jq 'del(.host)' plain.json) <(jq 'del(.host)' watched.json)
  rtshim run --target qemu-virt --trace /dev/stdout -- "$APP" reader | cmp - t.json
}

test_a_miss_can_fail_the_run() {
  expect_status 122 rtshim run --fail-on-miss -- "$APP" reader
  expect_status 0 rtshim run --fail-on-miss --until 1003ms -- "$APP" reader
}

test_names_stay_text() {
  rtshim run --trace t.json -- "$APP" "$ODD_NAME"
  expect_event '.args.name == "</script><b>\"\\\ufffd"'
}

test_is_whole_after_a_crash() {
  expect_status 139 rtshim run --trace t.json -- "$APP" reader crash
  expect_event '.name == "deadline miss"'
}

test_is_whole_after_an_interrupt_or_a_kill() {
  local signal
  set -m # Otherwise a background job ignores SIGINT.
  for signal in INT KILL; do
    rm -f t.json
    rtshim run --until 20s --trace t.json -- "$APP" reader fast &
    eventually grep -qs release t.json
    # Between two writes, since a kill may cut one short.
    kill -STOP $!
    eventually grep -q '^State:.T' /proc/$!/status
    kill -$signal $!
    kill -CONT $! || true
    wait $! || true
    expect_eq ']}' "$(tail -n 1 t.json)"
    expect_event '.name == "release"'
  done
}

test_survives_what_the_program_does_with_descriptors_and_children() {
  rtshim run --trace t.json -- "$APP" reader close
  expect_event '.name == "deadline miss"'
  [[ -e own.txt && ! -s own.txt ]]
  rtshim run --trace t.json -- "$APP" reader fork
  expect_json 'all(.traceEvents[]; .name != "child")' t.json
}

test_memory_stays_flat() {
  local until
  for until in 2s 4s; do
    rtshim run --until $until --trace /dev/null --report $until.json -- "$APP" reader fast
  done
  jq -s 'map(.host.peak_memory_bytes)' 2s.json 4s.json >peaks.json
  expect_json '.[1] - .[0] < 1e6' peaks.json
}

test_a_full_disk_is_an_error() {
  expect_error 'cannot write the trace /dev/full: No space' rtshim run --trace /dev/full -- "$APP" reader
  trap '' XFSZ
  ulimit -f 100
  expect_status 125 rtshim run --until 1100ms --trace t.json --html p.html -- "$APP" reader fast
  expect_match 'cannot write the trace .*t.json: File too large' stderr
  expect_match 'cannot write the page .*p.html: File too large' stderr
  expect_event '.name == "release"'
  expect_eq 'stderr stdout t.json' "$(echo *)"
}

test_shows_progress_only_on_a_terminal() {
  timeout 2 "$APP" reader fast 2>log &
  script -qec "timeout --foreground 2 '$APP' reader fast" screen >/dev/null || true
  wait $! || true
  expect_match 'rtshim: at [0-9]+\.[0-9]+ s' screen
  expect_eq 0 "$(grep -c 'rtshim: at' log)"
}

run_tests
