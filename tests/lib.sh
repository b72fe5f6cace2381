# shellcheck shell=bash
# Helpers for end-to-end tests: an sh_test with deps = ["//tests:lib"].
#
# A test sources this file, defines functions named test_*, and ends with
# run_tests. Each function runs under `set -e` in an empty folder of its own,
# with the install tree first in PATH. --test_filter=PATTERN picks some.

set -euo pipefail

ROOT=$PWD # The test's data files are below it.
DIST=$ROOT/dist
export ROOT DIST PATH=$DIST/bin:$PATH

fail() {
  echo "FAILED: $*" >&2
  exit 1
}

# skip REASON: ends a test_* function that this host cannot run. tools/test counts
# it, and prints the reason.
skip() {
  echo "$*" >"$SKIP_REASON_FILE"
  exit 0
}

# Debian 13's qemu-user is static, and so loads none.
skip_without_qemu_plugins() {
  local usage
  usage=$(qemu-aarch64 -h)
  [[ $usage == *$'\n-plugin '* ]] || skip "this qemu-user takes no plug-in"
}

# expect_eq EXPECTED ACTUAL
expect_eq() {
  [[ $1 == "$2" ]] || fail "expected '$1', got '$2'"
}

# expect_match REGEX FILE
expect_match() {
  grep -Eq -- "$1" "$2" || fail "no '$1' in $2: $(head -c 2000 "$2")"
}

# expect_json FILTER FILE: the jq filter gives true.
expect_json() {
  jq -e "$1" "$2" >/dev/null || fail "not true of $2: $1"
}

# expect_status STATUS COMMAND...: leaves its output in ./stdout and ./stderr.
expect_status() {
  local status=0
  "${@:2}" >stdout 2>stderr || status=$?
  [[ $status == "$1" ]] || fail "status $status, not $1, from ${*:2}: $(<stderr)"
}

# expect_error REGEX COMMAND...: rtshim's own error, which is one line.
expect_error() {
  expect_status 125 "${@:2}"
  [[ $(wc -l <stderr) == 1 ]] || fail "not one line: $(<stderr)"
  expect_match "$1" stderr
}

# eventually COMMAND...: waits up to a minute for it to succeed.
eventually() {
  local end=$((SECONDS + 60))
  until "$@"; do
    ((SECONDS < end)) || fail "never true: $*"
    sleep 0.02
  done
}

run_tests() {
  local name status ran=0 failed=0
  for name in $(compgen -A function test_); do
    [[ $name =~ ${TESTBRIDGE_TEST_ONLY:-.} ]] || continue
    mkdir "$TEST_TMPDIR/$name"
    local SKIP_REASON_FILE=$TEST_TMPDIR/$name.skipped
    # Inside a condition, bash would ignore `set -e`.
    set +e
    (
      set -e
      cd "$TEST_TMPDIR/$name"
      "$name"
    )
    status=$?
    set -e
    ran=$((ran + 1))
    # tools/test reads these lines, so they must not continue the test's own.
    if ((status != 0)); then
      echo "FAIL $name"
      failed=$((failed + 1))
    elif [[ -e $SKIP_REASON_FILE ]]; then
      printf '\nSKIP %s: %s\n' "$name" "$(<"$SKIP_REASON_FILE")"
    else
      printf '\nok   %s\n' "$name"
    fi
  done
  ((ran > 0)) || fail "no test ran"
  ((failed == 0))
}
