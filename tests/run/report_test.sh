#!/bin/bash
# A run repeats, gives the program's own results, and says what it was.

source tests/run/lib.sh

test_runs_repeat_and_print_what_they_print_natively() {
  local source program
  for source in apps/parallel/heat.c apps/parallel/kmeans.cc; do
    program=$(built $source)
    result -- "$program" >first
    PADDING=$(seq 500) result -- "$program" >second
    cmp first second
    expect_json '.repeatable and .instructions > 1e6' report.json
    if [[ $source == *.c ]]; then
      clang-19 -O2 -pthread "$ROOT/$source" -o native -lm
      ./native | cmp - stdout
    fi
  done
}

test_a_rebuilt_program_runs_by_itself() {
  local program
  program=$(built apps/controller/controller.c)
  result -- "$program" >expected
  expect_status 0 env -u RTSHIM_TARGET RTSHIM_REPORT=report.json "$program"
  (cat stdout && jq 'del(.host)' report.json) | cmp - expected
  expect_match 'of virtual time on ideal' stderr
  expect_match '^  core load' stderr
  expect_match '^  thread .*CPU time .*waits +preemptions' stderr
  expect_match '^  repeatable +yes' stderr
}

test_time_follows_the_clock() {
  local program slow
  program=$(built apps/parallel/heat.c)
  simulate --set cpu.clock=500MHz --set cpu.cores=1 -- "$program"
  slow=$(jq .virtual_time_ns report.json)
  expect_json "(.instructions * 2 - $slow | fabs) < 10" report.json
}

test_the_summary_says_when_the_host_was_measured() {
  simulate -- sleep 1000
  expect_match 'measured on the host' stderr
  expect_json '.repeatable == false and .virtual_time_ns >= 1e12' report.json
  simulate --set sim.unannotated=nothing -- sleep 1000
  # Debian 13's sleep asks for one nanosecond more.
  expect_json '.repeatable and (.virtual_time_ns | . == 1e12 or . == 1e12 + 1)' report.json
}

test_only_the_first_process_reports() {
  simulate -- sh -c 'sleep 500; sleep 500'
  expect_eq 1 "$(grep -c 'of virtual time' stderr)"
  expect_json '.command[0] == "sh"' report.json
}

# libc notes them in the program's heap, so their number moves its addresses.
test_the_runtime_has_as_many_exit_handlers_as_release_500ea53() {
  clang-19 -rdynamic "$ROOT/tests/run/exit_handlers.c" -o exit_handlers
  simulate -- ./exit_handlers
  expect_eq 201 "$(<stdout)"
}

test_an_unwritable_report_is_found_first() {
  expect_error 'cannot write the report' env RTSHIM_REPORT=missing/report.json "$(built apps/parallel/heat.c)"
  expect_eq '' "$(<stdout)"
}

test_256_cores_and_10000_threads() {
  simulate --set cpu.cores=256 -- "$(built tests/speed/token_ring.c)" 10000 20000
  expect_json '(.cores | length) == 256 and (.threads | length) == 10001' report.json
}

test_the_page_lists_what_is_exported() {
  "$ROOT/tools/list-replaced-calls" "$ROOT/shim/replaced_calls.def" | diff - "$ROOT/docs/replaced-calls.md"
  nm -D --defined-only -j "$DIST/lib/librtshim.so" | grep -v '^__rtshim_' | sort >exported
  cut -d '|' -f 3 "$ROOT/docs/replaced-calls.md" | tail -n +10 | grep -oE '\w+' | sort | diff - exported
}

run_tests
