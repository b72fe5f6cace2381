#!/usr/bin/env bash
source tests/questions/lib.sh

OLD=$ROOT/tests/released/500ea53/stored/marks.report.json

# report FILE TASK...
report() {
  rtshim run --quiet "${ONE_CORE[@]}" --report "$1" -- "$TASKS" "${@:2}"
}

test_status_follows_growth_and_misses() {
  report before.json a:100:1000 b:100:1000
  report slower.json a:100:1000 b:120:1000
  report late.json a:100:1000 b:1000:1000
  expect_status 0 rtshim compare before.json /dev/stdin --tolerance 0 < <(cat before.json)
  expect_status 0 rtshim compare slower.json before.json
  expect_status 1 rtshim compare before.json slower.json
  expect_match "thread 'b' .* 200[.0-9]* us -> 220[.0-9]* us +\+10.00% +worse" stdout
  expect_status 0 rtshim compare before.json <(iconv -t UTF-16 slower.json) --tolerance 11 --json
  expect_json '.format == 1 and .passed and (.threads | map({(.name): .growth_percent | round}) | add) == {a: 0, b: 10}' stdout
  expect_status 1 rtshim compare before.json late.json --tolerance 1e9
  expect_match "thread 'b' has new misses" stderr
}

test_a_report_of_the_first_release() {
  expect_status 0 rtshim compare "$OLD" "$OLD"
  expect_match "thread 'Marked' +3 +1 " stdout
  report now.json Marked:10:1000
  expect_status 1 rtshim compare "$OLD" now.json
  expect_eq "rtshim: thread 'Periodic' is gone" "$(<stderr)"
}

test_bad_input() {
  expect_error 'give two reports, or two job traces' rtshim compare <(echo task,response_ns) "$OLD"
  expect_error 'format 2.*update rtshim' rtshim compare "$OLD" <(jq '.format = 2' "$OLD")
  expect_error 'damaged' rtshim compare "$OLD" <(head -c 500 "$OLD")
  expect_error 'is no report' rtshim compare "$OLD" <(rtshim targets ideal --json)
  expect_error 'Is a directory' rtshim compare . "$OLD"
}

run_tests
