#!/bin/bash
# Debian's pigz and xz give the bytes that they give on Linux, and gain from
# the target's cores.

source tests/lib.sh

readonly XZ=(xz -T4 -1 --block-size=256KiB)

# compress_in_parallel COMMAND...
compress_in_parallel() {
  local cores
  seq 600000 >input
  "$@" <input >expected
  for cores in 1 4; do
    expect_status 0 timeout -s KILL 60 rtshim run --target ideal --set cpu.cores=$cores \
      --report $cores.json -- "$@" <input
    cmp expected stdout
  done
  # Close to 4 on a quiet host, but the charge comes from host CPU time.
  jq -s '.[0].virtual_time_ns / .[1].virtual_time_ns' 1.json 4.json >speedup.json
  jq -e '. > 1.5' speedup.json >/dev/null || fail "four cores gain only $(<speedup.json)"
}

test_pigz() { compress_in_parallel pigz -p 4 --no-time; }

test_xz() { compress_in_parallel "${XZ[@]}"; }

test_simulations_joined_by_pipes() {
  local run=(timeout -s KILL 60 rtshim run --target ideal --)
  seq 300000 | "${run[@]}" pigz | "${run[@]}" pigz -d |
    "${run[@]}" "${XZ[@]}" | "${run[@]}" xz -d -T4 >output
  seq 300000 | cmp - output
}

test_corrupt_input_keeps_the_programs_status() {
  seq 100000 | "${XZ[@]}" >whole.xz
  head -c 3000 whole.xz >cut.xz
  expect_status 1 timeout -s KILL 60 rtshim run -- xz -d -T4 <cut.xz
  expect_match 'Unexpected end of input' stderr
}

run_tests
