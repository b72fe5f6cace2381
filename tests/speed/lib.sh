# shellcheck shell=bash
# What the benchmarks share. They run in a folder of their own.

source tests/lib.sh
export RTSHIM_TARGET=ideal RTSHIM_QUIET=1

work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"

# build NAME SOURCE...: makes NAME.native and NAME.rebuilt.
build() {
  local flags=(-O2 -pthread "-I$ROOT" "-I$DIST/include" "${@:2}" -lm)
  clang-19 "${flags[@]}" -o "$1.native"
  rtshim-cc "${flags[@]}" -o "$1.rebuilt"
}

# time_once FORMAT COMMAND...: the sum of what bash's TIMEFORMAT gives.
time_once() {
  local TIMEFORMAT=$1
  { time "${@:2}" >/dev/null 2>&1; } 2>&1 | awk '{ print $1 + $2 }'
}
least() { sort -g | sed -n 1p; }
best() { for _ in 1 2 3 4 5; do time_once "$@"; done | least; }
cpu_seconds() { best '%3U %3S' "$@"; }
wall_seconds() { best '%3R' "$@"; }

# show FORMAT EXPRESSION: prints what awk makes of it.
show() { awk "BEGIN { printf \"$1\\n\", $2 }"; }
