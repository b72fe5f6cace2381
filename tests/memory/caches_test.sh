#!/usr/bin/env bash
# Caches in whole programs: time, order, addresses and what is reported.

source tests/memory/measure.sh

TARGET=cortex-a53

# The report without what may differ.
results() { field 'del(.host, .target)'; }

test_results_do_not_depend_on_how_far_threads_run_ahead() {
  local ahead
  rebuild "$HERE/victim.c" victim -O2 -pthread
  simulate -- ./victim 32 >/dev/null
  results >expected
  expect_json '.threads[2].preemptions > 10 and .caches.l1d.invalidations > 0' report.json
  for ahead in 100ns 3us 5ms; do
    simulate --set cache.run_ahead=$ahead -- ./victim 32 >/dev/null
    results | diff expected - || fail "another result at $ahead"
  done
  simulate --set cache.run_ahead=5ms --set cache.commit=unordered -- ./victim 32 >/dev/null
  [[ $(field .caches.l2.misses) != "$(jq .caches.l2.misses expected)" ]] ||
    fail "the order of accesses does not matter to this program"
}

test_a_preemption_costs_the_lines_that_it_evicts() {
  local calm disturbed
  TARGET=$HERE/plain.toml rebuild "$HERE/victim.c" victim -O2 -pthread
  calm=$(simulate -- ./victim 0)
  expect_json '.threads[2].caches.l1d.misses | . >= 384 and . < 400' report.json
  disturbed=$(simulate -- ./victim 32)
  expect_json '.threads[2] | .caches.l1d.misses / (.preemptions + 1) | . > 370 and . < 400' report.json
  ((disturbed > calm)) || fail "$disturbed ns is no longer than $calm ns"
  expect_json '.threads[2] | .cpu_time_ns - .instructions - .memory_stall_ns | fabs < 200' report.json
}

test_cores_slow_each_other_down_on_a_narrow_bus() {
  local wide narrow alone
  rebuild "$APPS/products.c" products -O2 -pthread
  local slow=(--set cache.l2.size=0 --set cache.l1d.size=1KiB)
  wide=$(simulate "${slow[@]}" -- ./products naive 32 4)
  alone=$(simulate "${slow[@]}" --set bus.bandwidth=400MB/s -- ./products naive 32 1)
  narrow=$(simulate "${slow[@]}" --set bus.bandwidth=400MB/s -- ./products naive 32 4)
  ((narrow > 2 * wide && narrow > 2 * alone)) || fail "$narrow us, beside $wide and $alone"
  expect_json '.bus.load > 0.9 and .bus.waited_ns > 0' report.json
}

test_the_hosts_addresses_change_nothing() {
  local padding
  rebuild "$HERE/layout.c" layout -O2 -pthread
  export RTSHIM_SET=$'cache.l1d.size=4KiB\ncache.l1d.ways=1\ncache.l2.size=16KiB\ncache.l2.ways=1'
  export RTSHIM_REPORT=report.json
  ./layout
  results >expected
  for padding in 17 50 300 5000; do
    # As the owner, it does not start anew with fixed addresses.
    PADDING=$(printf "%${padding}s") bash -c 'RTSHIM_OWNER=$$ exec ./layout'
    results | diff expected - || fail "another result with $padding bytes more"
  done
}

test_the_cache_model_takes_nothing_from_the_programs_heap() {
  rebuild "$HERE/heap_use.c" heap_use -O2
  expect_eq "$(simulate --target ideal -- ./heap_use)" "$(simulate -- ./heap_use)"
}

test_false_sharing_is_named_at_the_targets_address() {
  local address
  rebuild "$APPS/false_sharing.c" sharing -O2 -pthread --rtshim-target-binary=sharing.elf
  RTSHIM_QUIET=0 simulate -- ./sharing >/dev/null 2>summary
  expect_match 'counters.* in Count .*counters.* in Count' summary
  expect_json '.sharing.false_misses > 10000 and .sharing.false_sharing[0].victim.variable == "counters"' report.json
  address=$(aarch64-linux-gnu-nm sharing.elf | awk '$3 == "counters" { print $1 }')
  expect_eq $((16#$address)) "$(field '.sharing.false_sharing[0].victim | .address - .offset')"
  cp report.json packed.json
  simulate -- ./sharing padded >/dev/null
  expect_json ".sharing.false_misses < 10 and .virtual_time_ns < $(jq .virtual_time_ns packed.json)" report.json
}

test_library_calls_handlers_and_callbacks() {
  TARGET=$HERE/plain.toml rebuild "$HERE/calls.c" calls -O2
  (($(simulate -- ./calls) > 20)) || fail "the walk was not interrupted"
  field '.caches_by_function | map({(.name): .caches.l1d}) | add' >functions.json
  expect_json '.Copy.misses - 2 * 16384 | . >= 0 and . < 4' functions.json
  expect_json '.Walk.misses - 16384 | . >= 0 and . < 4' functions.json
  expect_json '.Compare.accesses > 2 * 300000 * 16' functions.json
  expect_json '.caches.l1d.misses == ([.threads[].caches.l1d.misses] | add)' report.json
  expect_json '.caches.l1d.accesses == ([.caches_by_function[].caches.l1d.accesses] | add)' report.json
}

test_energy_only_where_the_target_gives_figures() {
  rebuild "$KERNELS/queens.c" queens -O2
  simulate -- ./queens >/dev/null
  expect_json 'has("energy_joules") | not' report.json
  simulate --set energy.board=2W --set energy.instruction=100pJ --set energy.memory_access=5nJ -- ./queens >/dev/null
  expect_json '.energy_joules / (2e-9 * .virtual_time_ns + 1e-10 * .instructions +
    5e-9 * (.memory.reads + .memory.writes)) - 1 | fabs < 1e-6' report.json
}

test_another_target_runs_or_names_the_flag() {
  rebuild "$KERNELS/queens.c" full -O2
  TARGET=ideal rebuild "$KERNELS/queens.c" plain -O2
  simulate --target ideal -- ./full >/dev/null
  expect_json '(has("caches") | not) and (.virtual_time_ns - .instructions | fabs < 2)' report.json
  expect_error 'memory annotation.*--rtshim-target=cortex-a53' rtshim run --target cortex-a53 -- ./plain
  expect_error 'pipeline timing.*--rtshim-target=' rtshim run --set cpu.timing=pipeline -- ./plain
  expect_error 'cpu.isa.*--rtshim-target=atom' rtshim run --target atom -- ./full
  expect_error 'cache.l1d.size of 24 KiB.*ways = 4' rtshim run --set cache.l1d.size=24KiB -- ./full
}

run_tests
