#!/usr/bin/env bash
# bazel run //tests/devices:benchmark [-- PART...]
#
# Prints the tables of the manual's pages on hardware. The parts are overhead,
# accuracy, backplane, media, batches and push.

source tests/devices/lib.sh

work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"

row() { printf '| %s ' "$@" && echo '|'; }

heading() {
  echo
  row "$@"
  row "${@/*/---}"
}

# figures FORMAT FILTER FILE: a row from the array that the jq filter gives.
figures() {
  # shellcheck disable=SC2046,SC2059
  printf "$1\n" $(jq -r "$2 | .[]" "${@:3}")
}

# Runs take turns, so that a change in the host's load meets them all.
overhead() {
  rebuild busy "$ROOT/tests/devices/busy.c" "$APPS/tasksets/work.c"
  printf '%s\n' 'extends = "qemu-virt"' 'cpu.cores = 1' >none.toml
  printf '%s\n' 'extends = "none.toml"' '[[interrupts]]' 'name = "a"' 'period = "100 us"' \
    'handler = "2650 cycles"' | tee uio.toml signal.toml >handler.toml
  echo 'signal = "SIGRTMIN"' >>signal.toml
  for round in {1..41}; do
    for way in none handler signal uio; do
      rtshim run --quiet --target $way.toml --report "$way.$round.json" -- ./busy 500 $way >/dev/null
    done
  done
  local median='(map(.host.cpu_time_ns) | sort[20])' base
  base=$(jq -s "$median" none.*.json)
  heading 'the program hears' interrupts 'host CPU time' 'against none'
  for way in none handler signal uio; do
    figures "| $way | %d | %.0f ms | %.3f |" \
      "[.[0].interrupts.a.handled // 0, $median / 1e6, $median / $base]" -s $way.*.json
  done
}

accuracy() {
  rebuild_response
  heading periods jobs 'mean error' 'largest error'
  for name in identical mixed; do
    rtshim run --quiet --target "$APPS/interrupts/$name.toml" -- ./response $name >trace.csv
    rtshim compare --json --tolerance 100 "$ROOT/tests/devices/traces/$name.csv" trace.csv |
      figures "| $name | %d | %.3f%% | %.2f%% |" '[.jobs, .mean_error_percent, .max_error_percent]'
  done
}

backplane() {
  cp "$APPS"/cosim/*.toml .
  rebuild primes "$APPS/cosim/primes.c"
  rebuild driver "$APPS/cosim/driver.c"
  build_model checksum "$APPS/cosim/checksum_systemc.cc" -O1
  local speeds='.host.backplane | [.update_period_ns / 1e3, .predicted_speed, .measured_speed]'
  heading run 'interrupt check' 'update period' predicted measured
  for run in primes:0 primes:10ms systemc:0; do
    for period in 1us 10us 100us 1ms chosen; do
      options=(--quiet --set "backplane.interrupt_check=${run#*:}")
      [[ $period == chosen ]] || options+=(--set "backplane.update_period=$period")
      if [[ $run == primes* ]]; then
        run_processors 2 --target processors.toml "${options[@]}" -- ./primes 300000
      else
        rtshim run --target systemc.toml "${options[@]}" --report 0.json -- ./driver 100 >/dev/null
      fi
      figures "| ${run%:*} | ${run#*:} | %.0f us$([[ $period != chosen ]] || echo ', chosen') | %.3f | %.3f |" \
        "$speeds" 0.json
    done
  done
}

media() {
  rebuild media "$APPS"/media/*.c -lm
  heading target 'audio, mean' largest 'video, mean' largest underruns 'core load'
  for name in audio-first video-first fifo interrupts-apart control-apart video-apart interrupts-with-video; do
    rtshim run --quiet --target "$APPS/media/$name.toml" --report report.json -- ./media 30 |
      awk -v name=$name 'BEGIN { printf "| `%s` ", name } /frames/ { printf "| %.2f | %.2f ", $6, $9 }'
    jq -r '"| \(.devices.speaker.underruns) | \([.cores[].load * 100 | round | "\(.)%"] | join(", ")) |"' report.json
  done
}

batches() {
  heading batch 'delay of a frame' 'GPU busy' 'batches waiting'
  for batch in 1 5 10 15 20 25 35 50 100; do
    for seed in {1..5}; do
      frame_delay_ms $batch 10 "$seed" >/dev/null
      mv report.json "$seed.json"
    done
    # 2.776 is Student's t for five trials.
    # shellcheck disable=SC2016
    figures "| $batch | %.0f ± %.0f ms | %.0f%% | %.1f |" 'def mean: add / length;
      map(.steps.result.age_ns.mean / 1e6) as $all | ($all | mean) as $mean |
      [$mean, ($all | map(pow(. - $mean; 2)) | add / 4 / 5 | sqrt * 2.776),
       (map(.resources.gpu) | (map(.utilisation.mean * 100), map(.queue_length.mean)) | mean)]' -s [1-5].json
  done
}

push() {
  rebuild packets "$APPS/packets/packets.c"
  heading policy 'packets waiting' 'mean wait' 'largest wait' 'cores busy'
  for policy in random stepping size-aware pull; do
    if [[ $policy == pull ]]; then
      rtshim run --quiet --target "$APPS/packets/board.toml" --report report.json -- ./packets 25 0.5 >/dev/null
    else
      push_queue $policy 0.5 >/dev/null
    fi
    figures "| $policy | %.2f | %.1f us | %.0f us | %.0f%% |" '.resources.npu |
      [.queue_length.mean, .wait_ns.mean / 1e3, .wait_ns.max / 1e3, .utilisation.mean * 100]' report.json
  done
}

(($# > 0)) || set -- overhead accuracy backplane media batches push
for part in "$@"; do "$part"; done
