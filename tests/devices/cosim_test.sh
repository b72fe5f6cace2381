#!/usr/bin/env bash
# Plug-ins, SystemC models, and several processors on a backplane.

source tests/devices/lib.sh

BUILT=$TEST_TMPDIR/built
mkdir "$BUILT"
cp "$APPS"/cosim/*.toml "$BUILT"
rebuild "$BUILT/driver" "$APPS/cosim/driver.c"
rebuild "$BUILT/ring" tests/devices/models/ring.c
build_plugin "$BUILT/checksum.so" "$APPS/cosim/checksum_plugin.cc"
build_model "$BUILT/checksum" "$APPS/cosim/checksum_systemc.cc"

# drive TARGET ROUNDS [OPTION]...
drive() { rtshim run --target "$BUILT/$1.toml" --report report.json "${@:3}" -- "$BUILT/driver" "$2"; }

# expect_times LEAST MOST: beyond 1 ns on the bus and 10 in the unit for each
# byte, and 2 us in the handler.
expect_times() {
  awk -v least="$1" -v most="$2" '{ extra = $3 - 11 * $1 - 2000; if (extra < least || extra > most) exit 1 }
    END { if (NR == 0) exit 1 }' stdout || fail "not $1 to $2 ns extra: $(<stdout)"
}

without_host() { jq 'del(.host, .target)' "$@"; }

test_a_plugin_does_dma_and_interrupts() {
  expect_status 0 drive plugin 8
  expect_times 0 50
  expect_json '.devices.checksum | .checksums == 8 and .dma_bytes == 36000' report.json
}

test_a_faulty_plugin_ends_the_run() {
  local key=devices.checksum
  expect_error 'missing.so' drive plugin 1 --set $key.library=missing.so
  expect_error "no use for the parameter 'speed=1'" drive plugin 1 --set $key.parameters=speed=1
  build_plugin faulty.so "$ROOT/tests/devices/models/faulty.cc"
  expect_error "'checksum': read-only" drive plugin 1 --set $key.library=faulty.so
  expect_json '.outcome == "error"' report.json
  expect_error 'narrow at 0x4 overlaps wide' drive plugin 1 --set $key.library=faulty.so \
    --set $key.parameters=fault=overlap
}

# The start, the DMA's request and reply, and the interrupt each cross once.
test_systemc_is_exact_whatever_the_update_period() {
  expect_status 0 drive systemc 8
  expect_times 40 90
  expect_json '.host.backplane | .predicted_speed > 0 and .measured_speed > 0' report.json
  without_host report.json >chosen
  for period in 200ns 1ms; do
    drive systemc 8 --set backplane.update_period=$period | cmp - stdout
    without_host report.json | diff - chosen
  done
}

# The DMA's request and the interrupt each wait for a check.
test_an_interrupt_check_bounds_the_error() {
  expect_status 0 drive systemc 8 --set backplane.interrupt_check=7us
  expect_times 40 14090
  expect_json '.devices.checksum.delivery_ns.max | . > 1000 and . <= 7010' report.json
}

test_a_dead_model_ends_the_run_with_a_report() {
  printf '#!/bin/sh\necho $$ >pid\nexec %s\n' "$BUILT/checksum" >model
  chmod +x model
  {
    until [[ -s stdout ]]; do sleep 0.05; done
    kill -KILL "$(<pid)"
  } &
  expect_error "SystemC model of 'checksum' was killed by SIGKILL" \
    drive systemc 1000000000 --set devices.checksum.command=model
  expect_json '.outcome == "error" and .interrupts.checksum.handled > 0' report.json
}

test_a_model_that_never_joins_is_an_error() {
  expect_error 'could not be started: .*missing' drive systemc 1 --set devices.checksum.command=missing
  expect_error 'exited with status 0 before it joined' drive systemc 1 --set devices.checksum.command=/bin/true
}

test_processors_ring_each_other_exactly() {
  run_processors 3 --target "$BUILT/processors.toml" -- "$BUILT/ring" 20
  sort -k2n ./*.out >first
  # From one to the next: 37 us of sleep, 10 ns of latency, 2 us of handler.
  awk '{ hop = $4 - last; last = $4 } $2 != NR || NR > 1 && (hop < 39010 || hop > 39100) { exit 1 }
    END { if (NR != 60) exit 1 }' first || fail "$(<first)"
  expect_eq "$(seq 0 59)" "$(cut -d' ' -f6 first | sort -n)"
  run_processors 3 --target "$BUILT/processors.toml" --set backplane.update_period=1us -- "$BUILT/ring" 20
  sort -k2n ./*.out | diff - first
  [[ ! -e backplane ]] || fail "the backplane's file was left behind"
}

test_processors_share_work_through_memory() {
  rebuild primes "$APPS/cosim/primes.c"
  run_processors 2 --target "$BUILT/processors.toml" -- ./primes 100000
  expect_match '^9592 primes' 0.out
  expect_match 'processor: 2[4-6] 2[4-6]$' 0.out
}

test_a_dead_processor_ends_the_others() {
  local run=(rtshim run --target "$BUILT/processors.toml" --set backplane.path=backplane)
  "${run[@]}" --set backplane.processor=1 -- "$BUILT/ring" 5 abort &>/dev/null &
  expect_error 'processor 1 was ended by SIGABRT' "${run[@]}" --report report.json -- "$BUILT/ring" 5
  expect_json '.outcome == "error"' report.json
  expect_error 'processor 1 has not joined' "${run[@]}" --set backplane.patience=50ms -- "$BUILT/ring" 5
}

run_tests
