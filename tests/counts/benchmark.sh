#!/usr/bin/env bash
# bazel run //tests/counts:benchmark [-- TARGET]
#
# Builds and runs each kernel natively, under rtshim and under qemu-aarch64.
# Times are CPU seconds, the best of three.

source tests/counts/measure.sh

choose_target "${1:-ideal}"
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"

# seconds COMMAND...
seconds() {
  local TIMEFORMAT='%3U %3S'
  { time "$@" >/dev/null; } 2>&1 | awk '{ print $1 + $2 }'
}

# kibibytes COMMAND...
kibibytes() { { command time -f %M "$@" >/dev/null; } 2>&1; }

least() { sort -g "$1" | head -n 1; }

for source in "$KERNELS"/*.c*; do
  compiler=clang-19
  [[ $source == *.cc ]] && compiler=clang++-19
  cross_build "$source" cross -O2 -static
  rm -f ./*.times
  for _ in 1 2 3; do
    seconds $compiler -O2 "$source" -o native -lm >>clang.times
    seconds rebuild "$source" rebuilt -O2 >>rebuild.times
  done
  rounds=$(seconds ./native 20 | awk '{ print int(8 / ($1 + 0.001)) + 1 }')
  for _ in 1 2 3; do
    seconds ./native "$rounds" >>native.times
    seconds ./rebuilt "$rounds" >>rtshim.times
  done
  echo "$(basename "$source") $(least native.times) $(least rtshim.times)" \
    "$(seconds emulate ./cross "$rounds")" \
    "$(($(kibibytes ./rebuilt 1) - $(kibibytes ./native 1)))" \
    "$(least clang.times) $(least rebuild.times)"
done | awk '
  BEGIN {
    print "program            native s  rtshim/native  QEMU/native  extra MB  build/clang"
    row = "%-18s %8s %14.2f %12.2f %9.1f %12.2f\n"
  }
  {
    printf row, $1, $2, $3 / $2, $4 / $2, $5 / 1024, $7 / $6
    fflush()
    ours += log($3 / $2); qemu += log($4 / $2); build += log($7 / $6)
    if ($5 > memory) memory = $5
  }
  END {
    printf row, "geometric mean", "", exp(ours / NR), exp(qemu / NR), memory / 1024, exp(build / NR)
    print "(extra MB: the most)"
  }'
