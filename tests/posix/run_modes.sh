#!/bin/bash
# Builds one program in each of the given modes and runs it.
#
# Usage: run_modes.sh SOURCE MODE[,MODE...] [COMPILER_FLAG...]
# Run it from the repository's root; DIST names the install tree, and TARGET
# another target than ideal.
set -euo pipefail

source_file=$1
IFS=, read -ra modes <<<"$2"
shift 2
dist=$(realpath -m "${DIST:-dist}")
work=$(mktemp -d -p "${TEST_TMPDIR:-/tmp}")
trap 'rm -rf "$work"' EXIT
ulimit -c 0

readonly skipped=77
flags=(-O2 -I. -D_GNU_SOURCE -pthread -Wall -Wextra -Werror -Wno-unused-parameter "$@")
if [[ $source_file == *.cc ]]; then
  host_cc=g++ target_cc=$dist/bin/rtshim-c++
  flags+=(-std=c++20)
else
  host_cc=gcc target_cc=$dist/bin/rtshim-cc
fi

build() {
  local mode=$1 libraries=(-lm)
  if [[ $mode == rebuilt ]]; then
    "$target_cc" "--rtshim-target=${TARGET:-ideal}" "${flags[@]}" "$source_file" -o "$work/$mode" "${libraries[@]}"
    return
  fi
  [[ -f $work/host.o ]] || "$host_cc" "${flags[@]}" -c "$source_file" -o "$work/host.o" || return
  [[ $mode == native ]] || libraries+=("-L$dist/lib" "-Wl,-rpath,$dist/lib" -lrtshim)
  "$host_cc" "${flags[@]}" "$work/host.o" -o "$work/$mode" "${libraries[@]}"
}

run() {
  local mode=$1 report=$work/$1.json status=0
  RTSHIM_TARGET=${TARGET:-ideal} RTSHIM_REPORT=$report \
    timeout -s KILL "${LIMIT:-25}" env --default-signal "$work/$mode" </dev/null || status=$?
  if [[ $mode == native && $status == "$skipped" ]]; then
    echo "SKIP $mode: real-time priorities are not allowed"
  elif ((status != 0)); then
    echo "$mode: exit status $status"
    return 1
  elif [[ $mode != native ]] && ! grep -qs virtual_time_ns "$report"; then
    echo "$mode: no report, so the program was not simulated"
    return 1
  else
    echo "ok   $mode"
  fi
}

result=0
for mode in "${modes[@]}"; do
  if ! { build "$mode" && run "$mode"; }; then
    echo "FAILED $source_file $mode"
    result=1
  fi
done
exit "$result"
