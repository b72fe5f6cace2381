#!/usr/bin/env bash
# The atom preset, beside qemu-x86_64.

source tests/counts/measure.sh
choose_target atom

test_counts_match_the_iss() {
  skip_without_qemu_plugins
  for source in "$KERNELS"/*.c; do compare_counts "$source" 4 -O2; done
  expect_errors_within 3 3
}

test_library_counts_match_the_iss() {
  skip_without_qemu_plugins
  for source in "$ROOT"/apps/library_users/*.c; do compare_counts "$source" 4 -O2; done
  expect_errors_within 10 10
}

run_tests
