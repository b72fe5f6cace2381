#!/usr/bin/env bash
# The benchmark, run on rtshim, must measure the costs that rtshim was given:
# that holds only if both add the parts up in the same way.

source tests/lib.sh
source tests/reference/costs.sh

test_the_benchmark_finds_the_costs_of_the_target() {
  local cores
  for cores in 1 2; do
    rtshim run --quiet --set cpu.cores=$cores -- "$ROOT/tests/reference/oscosts" >found.toml
    expect_costs_near qemu-virt found.toml 3
  done
}

run_tests
