#!/usr/bin/env bash
# release_test.sh NAME: today's build keeps the promises of docs/compatibility.md
# to the release in tests/released/NAME/.

source tests/lib.sh
source tests/released/lib.sh

RELEASE=$ROOT/tests/released/$1
STORED=$RELEASE/stored
export PREFIX=$DIST
# shellcheck source=/dev/null
source "$RELEASE/fit.sh"

# The release's script again. Its files in $TODAY match those in $STORED by name.
USED=$TEST_TMPDIR/used
TODAY=$USED/out
mkdir "$USED"
(cd "$USED" && copy_inputs && bash -x "$RELEASE/use.sh" 2>log) || fail "use.sh stopped: $(tail "$USED/log")"

# expect_all_of OLD NEW WHAT: every line of the file OLD is in the file NEW.
expect_all_of() {
  local lost
  sort -u "$1" >old.lines
  [[ -s old.lines ]] || fail "the release has no $3"
  lost=$(sort -u "$2" | comm -23 old.lines -)
  [[ -z $lost ]] || fail "lost from $3:"$'\n'"$lost"
}

# expect_kept FILTER NAME: today's file NAME gives each line that the stored one
# gives, through a jq filter.
expect_kept() {
  jq -r "$1" "$STORED/$2" >old
  jq -r "$1" "$TODAY/$2" >new
  expect_all_of old new "$2"
}

# expect_near EXPECTED ACTUAL: within 1%.
expect_near() { (($1 > 0 && 100 * ($1 - $2) <= $1 && 100 * ($2 - $1) <= $1)) || fail "$2 is not near $1"; }

# shellcheck disable=SC2016
readonly FIELDS='paths as $path | "\($path | map(strings) | join(".")): \(getpath($path) | type)"'
# shellcheck disable=SC2016
readonly VALUES='paths(type | . != "object" and . != "array") as $path | "\($path | join(".")) = \(getpath($path))"'

test_files_symbols_flags_and_keys_still_exist() {
  list_interface >today
  expect_all_of "$STORED/interface.txt" today "the interface"
}

test_exit_statuses_and_what_devices_answer_are_the_same() {
  local name
  for name in statuses quiet stock plugin model; do diff "$STORED/$name.txt" "$TODAY/$name.txt"; done
}

test_the_stored_targets_have_every_key_of_the_release() {
  sed -n 's/^key //p' "$STORED/interface.txt" >keys
  jq -r 'paths | map(strings) | join(".")' "$STORED"/*.target.json >stored
  expect_all_of keys stored "the stored targets"
}

# As a user wrote them, and as the release printed them.
test_targets_give_the_same_values() {
  local json name file
  copy_inputs
  touch plugin.so model x86-64.costs
  for json in "$STORED"/*.target.json; do
    name=$(basename "$json" .target.json)
    jq -r "del(.format) | $VALUES" "$json" >old
    for file in "$RELEASE/inputs/$name.toml" "$STORED/$name.toml"; do
      [[ -e $file ]] || continue
      cp --remove-destination "$file" .
      rtshim targets "$name.toml" --json | jq -r "$VALUES" | sed "s|$PWD/||" >new
      expect_all_of old new "$file"
    done
  done
}

test_json_files_have_every_field() {
  local file
  for file in "$STORED"/*.json; do expect_kept "$FIELDS" "${file##*/}"; done
}

test_reports_have_the_same_outcomes() {
  local file
  for file in "$STORED"/*.report.json; do
    expect_kept '[.outcome, .status, .signal, .repeatable] | @json' "${file##*/}"
  done
  expect_kept '.jobs, .deadline_misses, (.regions | keys[]), (.threads[] | "\(.id) \(.name) \(.policy)")' marks.report.json
}

test_timelines_have_every_kind_of_event() {
  expect_kept '.traceEvents[] | [.pid, .ph, .cat, (.args // {} | keys[]), (select(.name == "process_name") | .args.name)]
    | map(select(.)) | join(" ")' cached.timeline.json
}

test_tables_have_every_column() {
  local name
  for name in probes.csv sweep/sweep.csv; do
    expect_all_of <(grep -m 1 -v '^#' "$STORED/$name" | tr -s ',\r' '\n') \
      <(grep -m 1 -v '^#' "$TODAY/$name" | tr -s ',\r' '\n') "the columns of $name"
  done
  expect_eq "$(grep '^events:' "$STORED/cached.profile")" "$(grep '^events:' "$TODAY/cached.profile")"
}

# Their times are what rtshim.h declares: rebuilt, relinked and as a stock binary.
test_job_traces_open_and_agree_with_todays() {
  local file
  for file in "$STORED"/*.jobs.csv; do
    rtshim compare --job-tolerance 0.5 "$file" "$TODAY/${file##*/}"
  done
}

test_a_stored_sweep_resumes_and_replays() {
  local run
  ln -s "$USED/marks" .
  cp -RL "$STORED/sweep" .
  cd sweep
  sh -c "$(tail -n 1 sweep.csv | grep -o 'env [^,]*')" >/dev/null
  bash "$USED/sweep.sh"
  for run in "$STORED"/sweep/sweep.csv.runs/*; do diff -r "$run" "sweep.csv.runs/${run##*/}"; done
}

# A run's folder is named by a hash of the runtime, among other things. So the
# stored runs go under today's names, where they must serve instead of new ones.
test_stored_sweep_results_give_the_stored_table() {
  local old new
  ln -s "$USED/marks" .
  cp -R "$TODAY/sweep" .
  cd sweep
  for old in "$STORED"/sweep/sweep.csv.runs/*; do
    for new in sweep.csv.runs/*/; do
      [[ $(jq .target.sim.seed "$old/report.json") != $(jq .target.sim.seed "$new/report.json") ]] ||
        { cp -L "$old"/* "$new" && echo stored >"$new/stdout"; }
    done
  done
  bash "$USED/sweep.sh"
  expect_eq stored "$(sort -u sweep.csv.runs/*/stdout)"
  cells() {
    awk -F , '{ sub(/\r/, "") } NR == 1 { split($0, names); next }
      { for (i in names) if (names[i] !~ /^(folder|format)$/) print NR, names[i], $i }' "$1"
  }
  expect_all_of <(cells "$STORED/sweep/sweep.csv") <(cells sweep.csv) "the table"
}

test_calibrations_fit_the_same_source_and_flags() {
  local target count
  copy_inputs
  for target in "${CALIBRATED[@]}"; do
    build_calibrated "$target"
    count=$(calibrated_instructions "$STORED/$target.calibration")
    expect_near "$(<"$STORED/$target.calibration.instructions")" "$count"
  done
}

test_the_releases_command_still_calibrates() {
  skip_without_qemu_plugins
  local target=${CALIBRATED[0]}
  copy_inputs
  build_calibrated "$target"
  calibrate "$target" today.calibration
  expect_near "$(<"$STORED/$target.calibration.instructions")" "$(calibrated_instructions today.calibration)"
}

test_library_costs_charge_the_same() {
  local file count
  copy_inputs
  for file in "$STORED"/*.costs; do
    count=$(library_instructions "$file")
    expect_near "$(<"$file.instructions")" "$count"
    # A row under a name that has gone would be ignored without a word.
    expect_all_of <(awk '!/^#/ { print $1 }' "$file") <(awk '{ print $1 }' "$DIST/share/rtshim/libraries/${file##*/}") \
      "the rows of ${file##*/}"
  done
}

test_a_program_that_the_release_built_runs_or_asks_to_be_rebuilt() {
  local status=0
  clang-19 "$STORED/spin.s" "-L$DIST/lib" "-Wl,-rpath,$DIST/lib" -lrtshim -o spin
  RTSHIM_QUIET=1 RTSHIM_REPORT=report.json ./spin >stdout 2>stderr || status=$?
  if ((status == 0)); then
    expect_eq 'done' "$(<stdout)"
    expect_near "$(<"$STORED/spin.s.instructions")" "$(jq .instructions report.json)"
  else
    expect_error 'rebuild it|build it again' ./spin
  fi
}

run_tests
