#!/usr/bin/env bash
source tests/lib.sh

test_lists_every_preset() {
  local file
  expect_status 0 rtshim targets
  for file in "$DIST"/share/rtshim/targets/*.toml; do
    expect_match "^$(basename "$file" .toml) +[A-Za-z]" stdout
  done
}

test_printed_target_loads_again_even_as_utf16() {
  rtshim targets ideal --set cpu.clock=1200mhz --set 'threads.log.affinity=[0,2]' >board.toml
  sed 's/$/\r/' board.toml | iconv -t UTF-16 >saved.toml
  rtshim targets saved.toml | diff board.toml -
  rtshim targets saved.toml --json >board.json
  expect_json '.cpu.clock == "1.2 GHz" and .threads[0].affinity == [0, 2]' board.json
}

test_manual_lists_the_keys() {
  sed '1,/^## Keys/d' "$ROOT/docs/targets.md" | diff - <(rtshim targets --reference) ||
    fail "docs/targets.md is out of date; run tools/update-docs"
}

run_tests
