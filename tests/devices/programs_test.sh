#!/usr/bin/env bash
# Runs each of programs/*.c, which check themselves. A program's lines that start
# with "//|" are its target, and those with "//?" are true of its report.

source tests/devices/lib.sh

check() {
  local source=$ROOT/tests/devices/programs/$1.c filter
  {
    echo 'extends = "ideal"'
    sed -n 's,^//| *,,p' "$source"
  } >target.toml
  rebuild rebuilt "$source"
  # Another compiler reaches registers with other instructions.
  gcc -O2 -pthread "$source" -o stock
  for program in rebuilt stock; do
    [[ $program == stock ]] && grep -q '^// Needs annotation' "$source" && continue
    expect_status 0 rtshim run --target target.toml --set sim.unannotated=nothing \
      --report report.json -- ./$program
    while read -r filter; do
      expect_json "$filter" report.json
    done < <(sed -n 's,^//? ,,p' "$source")
  done
}

for source in tests/devices/programs/*.c; do
  name=$(basename "$source" .c)
  eval "test_$name() { check $name; }"
done
run_tests
