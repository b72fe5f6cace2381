# shellcheck shell=bash

source tests/lib.sh
export RTSHIM_TARGET=ideal

# built SOURCE: prints the path of that program, rebuilt once for all tests.
built() {
  local program compiler=rtshim-cc
  program=$TEST_TMPDIR/$(basename "$1").$RTSHIM_TARGET
  [[ $1 == *.cc ]] && compiler='rtshim-c++ -std=c++20'
  [[ -x $program ]] || $compiler -O2 -pthread "-I$ROOT" "$ROOT/$1" -o "$program" -lm >&2
  echo "$program"
}

# simulate FLAG... -- PROGRAM...: leaves ./report.json, ./stdout and ./stderr.
simulate() { expect_status 0 timeout -s KILL 100 rtshim run --report report.json "$@"; }

# result FLAG... -- PROGRAM...: prints all that must repeat.
result() {
  simulate "$@"
  cat stdout
  jq 'del(.host)' report.json
}
