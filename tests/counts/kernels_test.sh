#!/usr/bin/env bash
# Programs that spend their time in their own code.

source tests/counts/measure.sh

test_counts_match_the_iss() {
  skip_without_qemu_plugins
  for source in "$KERNELS"/*.c; do compare_counts "$source" 4 -O2; done
  expect_errors_within 1 3
}

test_counts_match_at_other_levels() {
  skip_without_qemu_plugins
  for level in -O0 -O1 -Os -O3; do
    for name in lexer tree; do compare_counts "$KERNELS/$name.c" 2 $level; done
  done
  expect_errors_within 1 3
}

run_tests
