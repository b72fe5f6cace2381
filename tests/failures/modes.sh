# shellcheck shell=bash
# Runs a check on each form that a program can take.

source tests/lib.sh
ulimit -c 0

# in_each_mode PROGRAM CHECK: builds PROGRAM.c as a stock, a relinked and a
# rebuilt binary, and calls CHECK for each, with the command in APP.
in_each_mode() {
  local built=$TEST_TMPDIR/$1 mode
  local flags=(-g -O1 -D_GNU_SOURCE -pthread "-I$ROOT" "$ROOT/tests/failures/$1.c")
  if [[ ! -x $built.rebuilt ]]; then
    gcc "${flags[@]}" -o "$built.stock"
    gcc "${flags[@]}" -o "$built.relinked" "-L$DIST/lib" "-Wl,-rpath,$DIST/lib" -lrtshim
    rtshim-cc --rtshim-target=ideal "${flags[@]}" -o "$built.rebuilt"
  fi
  for mode in stock relinked rebuilt; do
    echo "     $1, $mode"
    APP=$built.$mode
    "$2"
  done
}

# A simulation that is killed if it hangs, and leaves ./report.json.
SIMULATE=(timeout -s KILL 20 rtshim run --target ideal --report report.json)

# simulate STATUS ARGUMENT...: runs APP and expects that status.
simulate() {
  rm -f report.json
  expect_status "$1" "${SIMULATE[@]}" -- "$APP" "${@:2}"
}

# said REGEX: standard error has it, in any case.
said() {
  grep -Eiq -- "$1" stderr || fail "no '$1' in: $(<stderr)"
}

never_said() {
  if grep -Eiq -- "$1" stderr; then fail "'$1' in: $(<stderr)"; fi
}
