#!/usr/bin/env bash
# A rebuilt program does what it does natively.

source tests/lib.sh
export RTSHIM_QUIET=1
PROGRAMS=$ROOT/tests/annotate/programs

test_functions_without_a_target_form_are_estimated() {
  clang-19 -O2 "$PROGRAMS/host_only.c" -o native
  rtshim-cc --rtshim-target=ideal -O2 "$PROGRAMS/host_only.c" -o rebuilt
  RTSHIM_REPORT=report.json ./rebuilt | cmp - <(./native)
  expect_json '.estimated_functions - ["main"] | sort == ["Harmonic", "Rotate", "Signs"]' report.json
  expect_json '.time_sources | .estimated_ns > 200000 and .annotated_ns > 200000' report.json
  rtshim-cc --rtshim-target=atom -O2 "$PROGRAMS/host_only.c" -o rebuilt
  RTSHIM_REPORT=report.json ./rebuilt | cmp - <(./native)
  expect_json '.estimated_functions == ["Rotate"]' report.json
}

test_constructs_give_the_same_output_and_report() {
  clang++-19 "$PROGRAMS/constructs.cc" -o native
  for flags in '-O0 --rtshim-target=ideal' '-O2 --rtshim-target=atom' '-O3 -g'; do
    # shellcheck disable=SC2086
    rtshim-c++ $flags "$PROGRAMS/constructs.cc" -o rebuilt
    RTSHIM_REPORT=first.json ./rebuilt | cmp - <(./native)
    RTSHIM_REPORT=second.json PADDING=moves-the-stack ./rebuilt | cat >/dev/null
    cmp <(jq 'del(.host)' first.json) <(jq 'del(.host)' second.json)
  done
}

run_tests
