#!/usr/bin/env bash
# bazel run //tests/memory:benchmark [-- KERNEL...]
#
# Runs each kernel natively, on `cortex-a53`, and under Cachegrind with the same
# geometry. Times are CPU seconds, the best of two, less that of a run without
# rounds. Then it sets the memory of a run beside that of one a tenth as long.

source tests/memory/measure.sh

TARGET=cortex-a53
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"

# seconds COMMAND...
seconds() {
  local TIMEFORMAT='%3U %3S'
  for _ in 1 2; do
    { time "$@" >/dev/null 2>&1; } 2>&1 | awk '{ print $1 + $2 }'
  done | sort -g | sed -n 1p
}

# net ROUNDS COMMAND...
net() { echo "$(seconds "${@:2}" "$1") $(seconds "${@:2}" 0)" | awk '{ print $1 - $2 }'; }

# peak ROUNDS
peak() {
  simulate -- ./rebuilt "$1" >/dev/null
  field '.host.peak_memory_bytes / 1e6'
}

cachegrind() {
  valgrind --tool=cachegrind --cache-sim=yes --cachegrind-out-file=/dev/null --vgdb=no \
    --I1=32768,2,64 --D1=32768,4,64 --LL=524288,16,64 "$@"
}

sources=("${@/#/$KERNELS/}")
((${#sources[@]} > 0)) || sources=("$KERNELS"/*.c*)
for source in "${sources[@]}"; do
  compiler=clang-19
  [[ $source == *.cc ]] && compiler=clang++-19
  $compiler -O2 "$source" -o native -lm
  rebuild "$source" rebuilt -O2
  rounds=$(net 10 ./native | awk '{ print 10 * int(0.03 / ($1 + 0.001) + 1) }')
  echo "$(basename "$source") $(net "$rounds" ./native) $(net "$rounds" ./rebuilt)" \
    "$(net "$rounds" cachegrind ./native) $(peak $((rounds / 10))) $(peak "$rounds")"
done | awk '
  BEGIN { print "program            rtshim/native  Cachegrind/native  Cachegrind/rtshim  MB short  MB long" }
  {
    printf "%-18s %13.1f %18.1f %18.2f %9.1f %8.1f\n", $1, $3 / $2, $4 / $2, $4 / $3, $5, $6
    fflush()
    ours += log($3 / $2); theirs += log($4 / $2)
  }
  END {
    printf "%-18s %13.1f %18.1f %18.2f\n", "geometric mean",
      exp(ours / NR), exp(theirs / NR), exp((theirs - ours) / NR)
  }'
