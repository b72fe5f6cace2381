#!/usr/bin/env bash
# bazel run //tests/speed:parallel
#
# Wall time on one and on two host threads, beside the native run on the same
# two host cores. Needs an idle machine.

source tests/speed/lib.sh
taskset -cp 0,1 $$ >/dev/null

build bands "$ROOT/tests/speed/bands.c"
build heat "$ROOT/apps/parallel/heat.c"
build ring "$ROOT/tests/speed/token_ring.c"

# row LABEL CORES PROGRAM ARGUMENT...
row() {
  local run=(rtshim run --set "cpu.cores=$2" --report report.json) native one two auto
  native=$(wall_seconds "./$3.native" "${@:4}")
  one=$(wall_seconds "${run[@]}" --set sim.host_threads=1 -- "./$3.rebuilt" "${@:4}")
  auto=$(wall_seconds "${run[@]}" --set sim.host_threads=auto -- "./$3.rebuilt" "${@:4}")
  two=$(wall_seconds "${run[@]}" --set sim.host_threads=2 -- "./$3.rebuilt" "${@:4}")
  # With n host cores, the flights take 1/n of their time or their critical path.
  jq -r --arg name "$1" "\
    def two_places: . * 100 | round / 100;
    .host as \$h | [\$name, $one, ($one / $two | two_places), ($one / $auto | two_places),
      ($two / $native | two_places),
      (4, 16, 64 | 1 / ([\$h.critical_path_share, 1 - \$h.parallel_share * (1 - 1 / .)] | max) | two_places)]
    | \"| \" + (map(tostring) | join(\" | \")) + \" |\"" report.json
}

echo '| program | one thread, s | gain on two | gain with auto | two / native | projected on 4 | 16 | 64 |'
echo '| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |'
row 'barrier kernel' 4 bands barrier
row 'barrier kernel, one target core' 1 bands barrier
row 'periodic set' 4 bands periodic
row 'heat: 15 µs between barriers' 4 heat
row 'semaphore ring' 4 ring 4 1000000
