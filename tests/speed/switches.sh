#!/usr/bin/env bash
# bazel run //tests/speed:switches
#
# The cost of switching threads, beside Linux's on one host core.

source tests/speed/lib.sh

build ring "$ROOT/tests/speed/token_ring.c"
build delays "$ROOT/tests/speed/delays.c"
ONE_CORE=(rtshim run --set cpu.cores=1)

# handover THREADS COUNT COMMAND...: nanoseconds, without start and end.
handover() {
  local busy idle
  busy=$(cpu_seconds "${@:3}" "$1" "$2")
  idle=$(cpu_seconds "${@:3}" "$1" 0)
  show %.0f "($busy - $idle) * 1e9 / $2"
}

linux=$(handover 2 200000 taskset -c 0 ./ring.native)
rebuilt=$(handover 2 2000000 "${ONE_CORE[@]}" -- ./ring.rebuilt)
stock=$(handover 2 200000 "${ONE_CORE[@]}" -- ./ring.native)
show "ping-pong, Linux: %d ns a handover" "$linux"
show "ping-pong, rebuilt: %d ns, %.2f of Linux's" "$rebuilt, $rebuilt / $linux"
show "ping-pong, stock: %d ns, %.2f of Linux's" "$stock, $stock / $linux"

few=$(handover 1000 4000000 "${ONE_CORE[@]}" -- ./ring.rebuilt)
many=$(handover 10000 4000000 "${ONE_CORE[@]}" -- ./ring.rebuilt)
show "1,000 threads: %d ns; 10,000: %d ns; ratio %.2f (log n: 1.33)" "$few, $many, $many / $few"
few=$(handover 1000 200000 taskset -c 0 ./ring.native)
many=$(handover 10000 200000 taskset -c 0 ./ring.native)
show "the same on Linux: %d ns; %d ns; ratio %.2f" "$few, $many, $many / $few"

show "20 s of cyclictest on four cores: %.2f s" \
  "$(wall_seconds rtshim run -- cyclictest --default-system -q --smp -p 80 -i 1000 -d 0 -D 20)"

for length in 60s 3600s; do
  rtshim run --set cpu.cores=2 --until $length --report report.json -- ./delays.rebuilt \
    600:3000 600:3100 500:3900 600:4000 800:4900 1300:6500 2000:7000
  jq -r --arg length $length '"\($length) of seven periodic tasks on two cores: " +
    "\(.jobs * 1e5 / .host.cpu_time_ns | round / 100) M jobs a second, " +
    "\(.host.peak_memory_bytes / 1e5 | round / 10) MB"' report.json
done
