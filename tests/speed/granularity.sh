#!/usr/bin/env bash
# bazel run //tests/speed:granularity
#
# The error against Linux on the ISS, and the speed, of fixed steps and of ATGA
# on the papers' twelve task sets.

source tests/speed/lib.sh

export RTSHIM_TARGET=qemu-virt
rtshim-cc -O2 -pthread "$ROOT"/apps/tasksets/*.c -o tasksets

echo '| step | mean error | worst set | largest error of a job | MIPS |'
echo '| --- | ---: | ---: | ---: | ---: |'
for step in 1us 10us 100us 1000us 0s; do
  for reference in "$ROOT"/tests/reference/traces/[SML][0-9].csv; do
    rtshim run --set cpu.cores=1 --set sim.granularity=$step --report report.json \
      -- ./tasksets "$(basename "$reference" .csv)" >trace.csv
    rtshim compare --json --tolerance 1e9 "$reference" trace.csv |
      jq -rs '[(.[0] | .mean_error_percent, .max_error_percent),
        (.[1] | .instructions, .host.cpu_time_ns)] | @tsv' - report.json
  done | awk -v step="${step/#0s/ATGA}" '
    { mean += $1; instructions += $3; nanos += $4 }
    $1 > worst { worst = $1 }
    $2 > largest { largest = $2 }
    END {
      printf "| %s | %.3f%% | %.3f%% | %.1f%% | %d |\n",
        step, mean / NR, worst, largest, instructions * 1000 / nanos
    }'
done
