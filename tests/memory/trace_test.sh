#!/usr/bin/env bash
# Misses, beside those of an address trace of a plain cross build.

source tests/memory/measure.sh

TARGET=$HERE/plain.toml

# trace PROGRAM ARG...: leaves the misses in ./trace.json.
trace() {
  local caches=l1i=32768:2,l1d=32768:4,l2=524288:16
  emulate -plugin "$ROOT/tools/qemu_plugin/libcaches.so,out=trace.json,$caches" "$@" >iss.out
}

# compare_misses PATTERN LEVEL...
compare_misses() {
  local level source=$HERE/patterns/$1.c
  cross_build "$source" cross -O2 -static "-I$ROOT"
  rebuild "$source" rebuilt -O2 "-I$ROOT"
  trace ./cross
  simulate -- ./rebuilt >rtshim.out
  for level in "${@:2}"; do
    record "$1 $level" "$(jq ".$level" trace.json)" "$(field ".caches.$level.misses")"
  done
}

test_data() {
  skip_without_qemu_plugins
  local pattern
  for pattern in stream transpose list hash search stencil merge_sort recursion; do
    compare_misses $pattern l1d l2
  done
  expect_errors_within 2 5
}

test_instructions() {
  skip_without_qemu_plugins
  compare_misses large_code l1i
  # A block is fetched in pieces of 64 bytes, which may reach past its end.
  expect_errors_within 25 25
}

run_tests
