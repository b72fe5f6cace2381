#!/usr/bin/env bash
# The media system and the packet pipeline show what their mappings are for.

source tests/devices/lib.sh

# less A B
less() { awk "BEGIN { exit !($1 < $2) }" || fail "$1 is not below $2"; }

test_media_mappings() {
  rebuild media "$APPS"/media/*.c -lm
  local -A audio video
  for target in "$APPS"/media/*.toml; do
    name=$(basename "$target" .toml)
    rtshim run --target "$target" --report "$name.json" -- ./media 4 "$name.mjpeg" >"$name.out"
    audio[$name]=$(awk '/^audio/ { print $6 }' "$name.out")
    video[$name]=$(awk '/^video/ { print $6 }' "$name.out")
  done
  less "${audio[audio-first]}" "${audio[video-first]}"
  less "${audio[audio-first]}" "${audio[fifo]}"
  less "${video[video-first]}" "${video[audio-first]}"
  less "${video[video-apart]}" "${video[audio-first]}"
  less "${video[interrupts-apart]}" "${video[audio-first]}"
  expect_json '.cores[1] | .thread_time_ns < 100e3 and .os_time_ns > 100e3' interrupts-apart.json
  expect_json '.devices["filter-bank"].jobs == 20' audio-first.json
  expect_eq 4 "$(grep -aoF JFIF audio-first.mjpeg | wc -l)"
  cmp audio-first.mjpeg video-apart.mjpeg
}

test_a_middling_batch_is_the_quickest() {
  local -A delay
  for batch in 5 25 100; do delay[$batch]=$(frame_delay_ms $batch 4 1); done
  less "${delay[25]}" "${delay[5]}"
  less "${delay[25]}" "${delay[100]}"
}

test_push_policies() {
  rebuild packets "$APPS/packets/packets.c"
  local -A queue
  for policy in random stepping size-aware; do queue[$policy]=$(push_queue $policy 0.05); done
  less "${queue[stepping]}" "${queue[random]}"
  less "${queue[size-aware]}" "${queue[stepping]}"
}

test_the_pipeline_delivers_frames() {
  rebuild packets "$APPS/packets/packets.c"
  expect_status 0 rtshim run --target "$APPS/packets/board.toml" --report report.json -- ./packets 5 0.15
  expect_match '^key frames: 10, ' stdout
  expect_json '.workloads.packets | .completed > 9000 and .arrived - .completed < 30' report.json
}

run_tests
