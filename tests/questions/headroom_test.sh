#!/usr/bin/env bash
source tests/questions/lib.sh

# expect_as_analysed ENTRY GROWING MARGIN TASK...: of the JSON in ./stdout.
expect_as_analysed() {
  local factor late
  read -r factor late < <(rta "${@:2}")
  expect_safely_near "$factor" "$(jq "$1 | .factor" stdout)"
  expect_json "$1 | .limit.thread == \"$late\"" stdout
}

test_agrees_with_response_time_analysis() {
  local margin name
  for margin in 0 25; do
    expect_status 0 rtshim headroom --json --margin $margin "${ONE_CORE[@]}" -- "$TASKS" "${SET[@]}"
    for name in fast middle slow; do
      expect_as_analysed ".threads[] | select(.name == \"$name\")" $name $margin "${SET[@]}"
    done
    expect_as_analysed .all . $margin "${SET[@]}"
    expect_json '.format == 1 and (.threads[0] | .name == "main" and .factor == 1000 and .limit == null)' stdout
  done
}

test_a_program_that_misses_must_shrink() {
  local tasks=(light:10:1000 heavy:2500:2000)
  expect_status 122 rtshim headroom --json "${ONE_CORE[@]}" --set threads.heavy.period=2ms -- "$TASKS" "${tasks[@]}"
  expect_as_analysed '.threads[] | select(.name == "heavy")' heavy 0 "${tasks[@]}"
  expect_json '.threads[] | select(.name == "light") | .factor == null' stdout
}

test_threads_of_one_name_grow_apart_and_together() {
  expect_status 0 rtshim headroom --json "${ONE_CORE[@]}" -- "$TASKS" twin:100:1000 twin:400:1000
  expect_safely_near 2.25 "$(jq .threads[1].factor stdout)"
  expect_safely_near 6 "$(jq .threads[2].factor stdout)"
  expect_safely_near 2 "$(jq '.groups[] | select(.ids == [1, 2]) | .factor' stdout)"
}

test_a_name_is_never_taken_for_a_pattern_or_a_key() {
  local names=('*' 1 'a.b=[c]' ' "x\ ' größe '') index
  expect_status 0 rtshim headroom --json --until 110ms --set cpu.cores=1 -- "$TASKS" "${names[@]/%/:100:1000}"
  for index in "${!names[@]}"; do expect_safely_near 5 "$(jq ".threads[$index + 1].factor" stdout)"; done
}

test_factors_come_on_top_of_the_targets() {
  expect_status 0 rtshim headroom "${ONE_CORE[@]}" --set threads.a.work_factor=3 -- "$TASKS" a:100:1000
  expect_match "^  1 a +3.33 +thread 'a' misses" stdout
}

test_a_chain_may_miss_first() {
  printf 'extends = "ideal"\n[[chains]]\nname = "c"\nthreads = ["a", "b"]\ndeadline = "5 ms"\n' >chain.toml
  rtshim run --target chain.toml "${ONE_CORE[@]}" --report r.json -- "$TASKS" a:100:10000 b:200:10000
  expect_status 0 rtshim headroom --target chain.toml --json "${ONE_CORE[@]}" -- "$TASKS" a:100:10000 b:200:10000
  expect_json '.all.limit.chain == "c"' stdout
  expect_safely_near "$(jq '5e6 / .chains[0].latency_ns.max' r.json)" "$(jq .all.factor stdout)"
}

test_a_doubt_stands_in_the_way_until_it_is_accepted() {
  export SYNC=1
  expect_status 121 rtshim headroom --json "${ONE_CORE[@]}" -- "$TASKS" a:300:1000
  expect_json '.all.factor == null and .runs == 1 and (.doubts | map(.id)) == ["disk-io"]' stdout
  expect_status 0 rtshim headroom --json --accept disk-io "${ONE_CORE[@]}" -- "$TASKS" a:300:1000
  expect_safely_near '(10 / 3)' "$(jq .all.factor stdout)"
}

run_tests
