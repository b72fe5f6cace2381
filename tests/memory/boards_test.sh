#!/usr/bin/env bash
# The presets, beside figures that were measured on boards.

source tests/memory/measure.sh

# tinymembench on a NanoPi K1 Plus: ThomasKaiser/sbc-bench, results/3N7H.txt.
test_random_reads_on_cortex_a53() {
  TARGET=cortex-a53 rebuild "$APPS/latency.c" latency -O2
  rtshim run --set cpu.clock=1368MHz -- ./latency 64 512 4096 65536 |
    paste - <(printf '%s\n' 5.0 10.5 172.8 207.9) |
    awk '{ printf "%s %+.1f %%\n", $0, 100 * ($3 / $5 - 1) }' | tee errors
  expect_errors_within 10 15
}

# The rate of L1D misses in a product, in per cent.
miss_rate() {
  simulate -- ./products "$1" "$2" 1 >/dev/null
  field '.caches_by_function[] | select(.name == "Naive" or .name == "Blocked") |
    .caches.l1d | 100 * .misses / .accesses | round'
}

# Razaghi 2014, table 5.6, has 3 and 50 per cent, and 0.2, 43 and 0.3.
test_conflict_misses_on_atom() {
  TARGET=atom rebuild "$APPS/products.c" products -O2 -fno-vectorize -pthread
  (($(miss_rate naive 96) < 5 && $(miss_rate naive 128) > 45)) || fail "no jump at 128"
  (($(miss_rate blocked 192) < 2 && $(miss_rate blocked 256) > 40)) || fail "no jump at 256"
}

# A chain of 64-bit multiply-adds takes 5 cycles for each on a Raspberry Pi 3
# (ocxtal/insn_bench_aarch64), whatever else the loop does beside it.
test_a_dependence_round_a_loop_sets_its_time() {
  cat >chain.c <<'END'
int main(int argc, char** argv) {
  unsigned long x = (unsigned long)argv[0][0];
  for (long i = 0; i < 1000000L * argc; ++i) x = x * x + i;
  return x == 7;
}
END
  TARGET=cortex-a53 rebuild chain.c chain -O2 -fno-unroll-loops
  simulate --set cpu.clock=1GHz -- ./chain
  expect_json '.virtual_time_ns / 5e6 - 1 | fabs < 0.01' report.json
  rtshim annotate chain --function main >listing
  expect_match ' stall [0-9.]+, operand' listing
}

run_tests
