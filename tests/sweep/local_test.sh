#!/usr/bin/env bash
source tests/sweep/lib.sh

test_runs_the_product() {
  prepare
  expect_status 0 rtshim sweep --vary cpu.cores=3,1..2 --vary cpu.clock=1GHz,2GHz \
    --best virtual_time_ns --out s.csv -- ./app
  expect_eq '3 3 1 1 2 2' "$(column cpu.cores s.csv)"
  expect_eq '3 3 1 1 2 2' "$(column virtual_time_ns s.csv | sed -E 's/[0-9]{6}( |$)/\1/g')"
  expect_eq '1 2GHz' "$(awk 'NR == 4 { print $1, $2 }' stdout)"
}

test_runs_see_the_inputs_and_keep_their_own_files() {
  prepare
  echo old >out/copy.txt
  echo piped >stdin.txt
  rtshim sweep --vary cpu.cores=1..4 --jobs 2 --out s.csv -- ./app 'a b' <stdin.txt
  local folder cores=0
  for folder in $(column folder s.csv); do
    expect_eq "old $((++cores)) cores input piped a b" "$(xargs <"$folder/files/out/copy.txt")"
  done
  expect_eq 4 $cores
  expect_eq old "$(<out/copy.txt)"
}

test_bad_points_are_rows() {
  prepare
  expect_status 0 rtshim sweep --vary env.MODE=crash,deadlock,held,fail,=1+1 --timeout 3s \
    --out s.csv -- ./app
  expect_eq 'signal deadlock timeout status ok' "$(column outcome s.csv)"
  expect_match '^crash,.*Segmentation fault' s.csv
  expect_match '^fail,.*status 3' s.csv
  expect_match "^'=1\+1," s.csv
  touch go
  expect_status 0 rtshim sweep --vary env.MODE=crash,held --out s.csv -- ./app
  expect_eq 'signal ok' "$(column outcome s.csv)"
}

test_resumes_after_a_kill() {
  prepare
  local sweep=(rtshim sweep --vary 'env.MODE=a,held,b' --vary 'cpu.cores=1,2' -j1 --out s.csv -- ./app)
  "${sweep[@]}" &
  eventually results_are 2
  expect_error 'another sweep is writing' "${sweep[@]}"
  kill -KILL $!
  wait $! || true
  stat -c '%n %y' s.csv.runs/*/result.json >before
  touch go
  expect_status 0 "${sweep[@]}"
  expect_match '2 of 6 runs are already done' stderr
  expect_eq 'ok ok ok ok ok ok' "$(column outcome s.csv)"
  expect_eq 2 "$(stat -c '%n %y' s.csv.runs/*/result.json | grep -cFf before)"
}

test_a_stop_writes_what_is_done() {
  prepare
  rtshim sweep --vary env.MODE=a,held --out s.csv -- ./app &
  eventually results_are 1
  kill $!
  expect_status 143 wait $!
  expect_eq 'ok pending' "$(column outcome s.csv)"
}

test_a_changed_program_runs_again() {
  prepare
  rtshim sweep --vary cpu.cores=1 --out s.csv -- ./app
  echo >>app
  rtshim sweep --vary cpu.cores=1 --out s.csv -- ./app
  results_are 2
}

test_seeds_find_a_rare_deadlock_and_the_command_replays_it() {
  prepare
  MODE=race expect_status 0 rtshim run -- ./app
  expect_status 0 rtshim sweep --vary env.MODE=race --trials 40 --out s.csv -- ./app
  expect_match '^race,[^a-z]*,deadlock,.*,40,([1-9]|[1-3][0-9]),' s.csv
  expect_status 123 sh -c "$(tail -n 1 stdout)"
}

test_the_verdict_follows_margin_and_accept() {
  prepare
  local sweep=(rtshim sweep --vary 'env.MODE=a,fail' --out 's%p.csv')
  RTSHIM_CHECK=1 RTSHIM_JUNIT=$PWD/j.xml expect_status 0 "${sweep[@]}" -- ./app
  expect_eq 'ok status' "$(column outcome s%p.csv)"
  expect_eq 'unknown unknown' "$(column verdict s%p.csv)"
  expect_match '^  no-deadline: declare' stdout
  [[ ! -e j.xml ]]
  expect_status 0 "${sweep[@]}" --accept no-deadline --accept program-failed --margin 5 -- ./app
  expect_eq 'met unknown' "$(column verdict s%p.csv)"
  expect_match 'rtshim run --margin 5 --accept no-deadline --accept program-failed' s%p.csv
}

test_a_result_without_a_verdict_is_never_met() {
  prepare
  rtshim sweep --vary cpu.cores=1,2 --out s.csv -- ./app
  local folder misses=0
  for folder in $(column folder s.csv); do
    echo "{\"format\": 1, \"outcome\": \"ok\", \"deadline_misses\": $((misses++))}" >"$folder/result.json"
  done
  rtshim sweep --vary cpu.cores=1,2 --out s.csv -- ./app
  expect_eq 'unknown missed' "$(column verdict s.csv)"
}

test_shows_progress_on_a_terminal() {
  prepare
  script -qec 'rtshim sweep --vary cpu.cores=1,2 --out s.csv -- ./app' screen >/dev/null
  expect_match '\[ +\] 0 of 2 runs' screen
}

test_bad_input() {
  prepare
  expect_error 'cpu.cores' rtshim sweep --vary cpu.core=1 --out s.csv -- ./app
  expect_error '--timeout' rtshim sweep --timeout 5 --out s.csv -- ./app
  expect_error 'cannot write' rtshim sweep --out nowhere/s.csv -- ./app
  expect_error 'is an input' rtshim sweep --out in.txt -- ./app in.txt
  expect_error 'missing' rtshim sweep --out s.csv -- ./missing
  [[ ! -e s.csv.runs ]]
  expect_error 'cannot run scontrol' env PATH="$DIST/bin" rtshim sweep --slurm --out s.csv -- ./app
}

run_tests
