#!/usr/bin/env bash
# Boots the reference machine afresh, as tools/record does.

HOME=$(getent passwd "$EUID" | cut -d: -f6) # Its cache holds the kernel.
source tools/lib.sh
source tests/lib.sh
work=$TEST_TMPDIR/machine
source tests/reference/iss.sh

if has_reference_kernel; then
  fetch_reference_kernel
  iss_build tasksets apps/tasksets/*.c
  iss_build oscosts apps/oscosts/*.c
  iss_boot "$REFERENCE_KERNEL" 1 "$(set_commands M1 1)" /oscosts
fi

skip_without_the_kernel() { has_reference_kernel || skip "the reference kernel is Debian 12's"; }

test_a_new_trace_matches_the_stored_one() {
  skip_without_the_kernel
  set_trace M1 1 >M1.csv
  expect_match '^# kernel: .*PREEMPT_RT' M1.csv
  rtshim compare "$ROOT/tests/reference/traces/M1.csv" M1.csv --tolerance 0.1
}

test_new_costs_match_the_preset() {
  skip_without_the_kernel
  iss_output /oscosts >new.toml
  expect_costs_near qemu-virt new.toml 25
}

source tests/reference/costs.sh
run_tests
