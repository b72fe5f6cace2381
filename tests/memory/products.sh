#!/usr/bin/env bash
# bazel run //tests/memory:products [-- one_core|two_cores]
#
# The matrix products of Razaghi 2014, tables 5.6 to 5.8, on `atom`.

source tests/memory/measure.sh

work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"

# Scalar code, as the dissertation's count of accesses shows its own to be.
TARGET=atom rebuild "$APPS/products.c" products -O2 -fno-vectorize -pthread

# measure KIND SIZE THREADS OPTION...: prints the time of the product, the
# accesses and misses of its L1D, and those of its L2. Two threads stop after 32
# rows.
measure() {
  simulate "${@:4}" -- ./products "$1" "$2" "$3" $(($3 == 1 ? $2 : 32)) | tr '\n' ' '
  field '.caches_by_function[] | select(.name == "Naive" or .name == "Blocked") |
    .caches | "\(.l1d.accesses) \(.l1d.misses) \(.l2.accesses) \(.l2.misses)"'
}

one_core() {
  echo "one core     size  L1D accesses  L1D misses  L2 misses      time"
  for kind in naive blocked; do
    for size in 16 32 64 96 128 192 256 384; do
      echo "$kind $size $(measure $kind $size 1)" |
        awk '{ printf "%-10s %6d %13d %10.2f%% %9.2f%% %7d us\n",
          $1, $2, $4, 100 * $5 / $4, $6 ? 100 * $7 / $6 : 0, $3 }'
    done
  done
}

two_cores() {
  echo "two cores    size  L2 accesses  L2 misses  error: unordered 1 us, 1 ms  ordered 1 us, 1 ms"
  for kind in naive blocked; do
    for size in 192 256 384; do
      row="$kind $size $(measure $kind $size 2)"
      for commit in unordered ordered; do
        for ahead in 1us 1ms; do
          row+=" $(measure $kind $size 2 --set cache.commit=$commit --set cache.run_ahead=$ahead |
            cut -d ' ' -f 5)"
        done
      done
      awk 'function error(misses) { return 100 * (misses / $7 - 1) }
        { printf "%-10s %6d %12d %9.2f%% %+20.2f%% %+7.2f%% %+10.2f%% %+6.2f%%\n",
          $1, $2, $6, 100 * $7 / $6, error($8), error($9), error($10), error($11) }' <<<"$row"
    done
  done
}

[[ ${1:-} == two_cores ]] || one_core
[[ ${1:-} == one_core ]] || two_cores
