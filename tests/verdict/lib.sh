# shellcheck shell=bash

source tests/run/lib.sh
# With the costs of an OS and timer slack, which a program's own clock sees too.
export RTSHIM_TARGET=cortex-a53

# judge VERDICT FLAG... -- PROGRAM...: leaves ./report.json, ./stdout and ./stderr.
judge() {
  local -A statuses=([met]=0 [unknown]=121 [missed]=122)
  expect_status "${statuses[$1]}" timeout -s KILL 100 rtshim run --check --report report.json "${@:2}"
  expect_json ".verdict == \"$1\"" report.json
}

# habit VERDICT FLAG... -- NAME [NUMBER]: the same for habits.c.
habit() {
  local flags=("$1")
  while shift && [[ $1 != -- ]]; do flags+=("$1"); done
  judge "${flags[@]}" -- "$(built tests/verdict/habits.c)" "${@:2}"
}

# expect_report FILTER: `$own` is what the program printed, and `$jobs` the main thread's.
expect_report() {
  jq -e --rawfile printed stdout "(\$printed | fromjson? // null) as \$own | .threads[0].jobs as \$jobs | $1" report.json >/dev/null ||
    fail "not true: $1"$'\n'"$(jq -c '.command, .doubts, .chains, (.threads[].jobs | del(.worst_job))' report.json)"$'\n'"$(head -n 3 stdout)"
}

expect_doubts() { expect_eq "$*" "$(jq -r '[.doubts[].id] | join(" ")' report.json)"; }
