#!/usr/bin/env bash
# `rtshim run --profile`

source tests/counts/measure.sh

write_program() {
  cat >work.c <<'END'
#include <stdio.h>
static inline unsigned Mix(unsigned x, int n) {
#pragma nounroll
  while (n--) x = (x ^ (x >> 7)) * 31;
  return x;
}
__attribute__((noinline)) unsigned Heavy(unsigned x) { return Mix(x, 900000); }
int main(int argc, char** argv) {
  char text[32];
  unsigned x = Heavy(argc);
  for (int i = 0; i < 1000; ++i) x += sprintf(text, "%u", x);
  return x == 0;
}
END
}

test_functions_and_lines() {
  write_program
  rebuild work.c work -O2
  RTSHIM_QUIET=0 rtshim run --set 'cpu.clock=500 MHz' --profile out --report report.json -- ./work 2>summary
  expect_json '.functions[:2] | map(.name) == ["Mix", "sprintf"]' report.json
  # The loop is a subtraction, an exclusive or, a shift, a subtraction and a branch.
  expect_json '.functions[0] | (.instructions - 5 * 900000 | fabs) < 9 and .time_ns == 2 * .instructions' report.json
  expect_match '^ +Mix +[0-9.]+ ms +[78][0-9.]+%' summary
  expect_match '^ +work.c:4 ' summary
  expect_match '^ +work.c:11 ' summary
  callgrind_annotate --auto=yes --inclusive=yes out >annotated 2>complaints
  expect_eq '' "$(<complaints)"
  expect_match '^ *9,000,0.*work.c:Mix' annotated
  expect_match '=> .*sprintf \(1,000x\)' annotated
}

test_the_profile_has_every_instruction_and_changes_none() {
  local name flags
  for build in 'bytecode -O2' 'lexer -O2 -fno-pie -no-pie' 'tree -O0' 'callbacks -Os -ffunction-sections'; do
    read -r name flags <<<"$build"
    # shellcheck disable=SC2086
    rebuild "$KERNELS/$name.c" rebuilt $flags
    rtshim run --report plain.json -- ./rebuilt >expected
    rtshim run --report counted.json --profile out -- ./rebuilt | cmp - expected
    expect_eq "$(jq .virtual_time_ns plain.json)" "$(jq .virtual_time_ns counted.json)"
    expect_json '([.functions[].instructions] | add) / .instructions - 1 | fabs < 1e-4' counted.json
  done
}

test_bad_input() {
  expect_error 'missing/out' rtshim run --profile missing/out -- true
  expect_error 'rebuild' rtshim run --profile out -- true
}

run_tests
