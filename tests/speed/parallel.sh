#!/usr/bin/env bash
# bazel run //tests/speed:parallel
#
# Wall time on one and on two host threads, beside the native run on the same
# two host cores. Needs an idle machine.

source tests/speed/lib.sh
taskset -cp 0,1 $$ >/dev/null

build bands "$ROOT/tests/speed/bands.c"
build ring "$ROOT/tests/speed/token_ring.c"

# row LABEL CORES PROGRAM ARGUMENT...
row() {
  local run=(rtshim run --set "cpu.cores=$2" --report report.json) threads native one two auto
  rm -f ./*.times
  # In turns, since a shared host's speed drifts.
  for _ in $(seq "${ROUNDS:-5}"); do
    time_once %3R "./$3.native" "${@:4}" >>native.times
    for threads in 1 auto 2; do
      time_once %3R "${run[@]}" --set sim.host_threads=$threads -- "./$3.rebuilt" "${@:4}" >>$threads.times
    done
  done
  native=$(least <native.times) one=$(least <1.times) auto=$(least <auto.times) two=$(least <2.times)
  # With n host cores, the detached stretches take 1/n of their time or their critical path.
  jq -r --arg name "$1" "\
    def two_places: . * 100 | round / 100;
    .host as \$h | [\$name, $one, ($one / $two | two_places), ($one / $auto | two_places),
      ($two / $native | two_places),
      (4, 16, 64 | 1 / ([\$h.critical_path_share, 1 - \$h.parallel_share * (1 - 1 / .)] | max) | two_places)]
    | \"| \" + (map(tostring) | join(\" | \")) + \" |\"" report.json
}

echo '| program | one thread, s | gain on two | gain with auto | two / native | projected on 4 | 16 | 64 |'
echo '| --- | ---: | ---: | ---: | ---: | ---: | ---: | ---: |'
row 'barriers, 3.3 ms apart' 4 bands barrier 16
row 'the same on one target core' 1 bands barrier 16
row 'barriers, 100 ms apart, one target core' 1 bands barrier 480
row 'periodic set, jobs of 4.9 ms' 4 bands periodic 24
row 'periodic set, jobs of 3.3 ms' 4 bands periodic 16
row 'barriers, 0.2 ms apart' 4 bands barrier 1
ROUNDS=50 row 'semaphore ring' 4 ring 4 200000
