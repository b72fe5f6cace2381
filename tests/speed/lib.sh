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

# best FORMAT COMMAND...: the least of three sums of bash's TIMEFORMAT.
best() {
  local TIMEFORMAT=$1
  for _ in 1 2 3; do
    { time "${@:2}" >/dev/null 2>&1; } 2>&1 | awk '{ print $1 + $2 }'
  done | sort -g | head -n 1
}
cpu_seconds() { best '%3U %3S' "$@"; }
wall_seconds() { best '%3R' "$@"; }

# show FORMAT EXPRESSION: prints what awk makes of it.
show() { awk "BEGIN { printf \"$1\\n\", $2 }"; }
