#!/usr/bin/env bash
# Prints the table of docs/accuracy-os.md. Arguments go to `rtshim run`.

source tests/lib.sh

echo '| set | jobs | mean error | largest error | mean error with a free OS |'
echo '| --- | ---: | ---: | ---: | ---: |'
tests/reference/tasksets --list 2>/dev/null | while read -r name cores; do
  for target in qemu-virt ideal; do
    rtshim run --quiet --target $target --set "cpu.cores=$cores" "$@" -- tests/reference/tasksets "$name" |
      rtshim compare --json --tolerance 1e9 "tests/reference/traces/$name.csv" /dev/stdin
  done | jq -rs --arg name "$name" \
    '[$name, (.[0] | .jobs, .mean_error_percent, .max_error_percent), .[1].mean_error_percent] | @tsv'
done | awk '{ printf "| %s | %d | %.3f%% | %.2f%% | %.2f%% |\n", $1, $2, $3, $4, $5 }
  $1 ~ /^[SML][0-9]$/ { sets++; mean += $3; free += $5 }
  END { printf "| average of S1 to L3 | | %.3f%% | | %.2f%% |\n", mean / sets, free / sets }'
