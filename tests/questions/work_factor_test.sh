#!/usr/bin/env bash
source tests/lib.sh

# expect_scaled TARGET KIND FACTOR [FLAG]...: the worker's time grows by the
# factor, the spinning thread's factor delays nothing, and the sources add up.
expect_scaled() {
  local run=(rtshim run --quiet --set cpu.cores=2 "${@:4}")
  [[ -e $1 ]] || rtshim-cc "--rtshim-target=$1" -O2 -pthread -I"$ROOT" "$ROOT/tests/questions/work.c" -o "$1"
  "${run[@]}" --report plain.json -- "./$1" "$2"
  "${run[@]}" --set "threads.Work.work_factor=$3" --set threads.main.work_factor=7 --report grown.json -- "./$1" "$2"
  jq -s --argjson factor "$3" '{
      work: (.[1].threads[1].cpu_time_ns / .[0].threads[1].cpu_time_ns / $factor),
      run: (.[1].virtual_time_ns / .[0].virtual_time_ns / $factor),
      instructions: (.[1].threads[1].instructions / .[0].threads[1].instructions),
      sources: (.[1] | (.time_sources | add) / (.threads | map(.cpu_time_ns) | add))
    }' plain.json grown.json | tee ratios.json
  expect_json 'all(. > 0.99 and . < 1.01)' ratios.json
}

test_every_kind_of_work_grows_and_shrinks() {
  local kind
  for kind in code library declared; do
    expect_scaled ideal $kind 3.5
    expect_scaled ideal $kind 0.25
  done
}

test_stalls_grow_too() {
  expect_scaled cortex-a53 library 3
  expect_json '.threads[1] | .memory_stall_ns > .cpu_time_ns / 4' grown.json
}

test_several_host_threads_give_the_same() {
  expect_scaled ideal code 2 --set sim.host_threads=2
}

test_the_costs_of_the_os_stay() {
  rtshim-cc --rtshim-target=ideal -O2 -pthread -I"$ROOT" "$ROOT/tests/questions/tasks.c" -o tasks
  rtshim run --set threads.a.work_factor=2 --set os.costs.sleep_exit=50us --until 110ms --report r.json -- ./tasks a:100:1000
  expect_json '.worst_response_ns | . >= 250000 and . < 251000' r.json
}

run_tests
