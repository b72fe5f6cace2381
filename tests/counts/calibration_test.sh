#!/usr/bin/env bash
# `rtshim calibrate`: GCC's binaries, on inputs that the calibration never saw.

source tests/counts/measure.sh

PROGRAMS=$ROOT/tests/counts/programs

# build SOURCE GCC_FLAG...: makes ./rebuilt and ./gcc.
build() {
  local compiler=gcc
  [[ $1 == *.cc ]] && compiler=g++
  "$ISA-linux-gnu-$compiler" "$1" -o gcc -pthread -lm "${@:2}"
  [[ -e rebuilt ]] || rebuild "$1" rebuilt -O2 -w
}

# check NAME INPUT OTHER_INPUT...: each input is a list of arguments.
# shellcheck disable=SC2086
check() {
  local input expected
  env -i "PATH=$PATH" ${SPIN:+SPIN=1} rtshim calibrate --binary gcc --out calibration -- ./rebuilt $2 >/dev/null 2>log ||
    fail "$(<log)"
  for input in "${@:3}"; do
    expected=$(unset SPIN && iss_count ./gcc $input)
    record "$1 $input" "$expected" \
      "$(unset SPIN && rtshim_count rtshim run --calibration calibration -- ./rebuilt $input)"
  done
}

test_threads_and_another_mix_of_work() {
  skip_without_qemu_plugins
  for flags in '-O2 -g -static' '-O3 -g' '-Os -g -no-pie'; do
    # shellcheck disable=SC2086
    build "$PROGRAMS/phases.c" $flags
    check "$flags:" '2000 200 2 2' '500 4000 0 4' '9000 10 3 3' '30000 1 0 1'
  done
  expect_errors_within 3 3
}

# Counts alone cannot tell one loop from another, so the mix stays much the same.
test_without_debug_information() {
  skip_without_qemu_plugins
  for flags in -static -s; do
    build "$PROGRAMS/phases.c" -O2 $flags
    check "$flags:" '2000 200 2 2' '2000 200 2 5'
    expect_match 'no debug information' log
  done
  expect_errors_within 3 3
}

test_spinning_is_not_taken_for_work() {
  skip_without_qemu_plugins
  build "$PROGRAMS/phases.c" -O2 -g
  SPIN=1 check spinning '2000 200 2 2' '5000 100 1 3'
  expect_errors_within 3 3
}

test_standard_library() {
  skip_without_qemu_plugins
  build "$PROGRAMS/index.cc" -O2 -g
  check index '3000 20000 20000' '12000 1000 100' '1000 200000 10' '100 100 90000'
  expect_errors_within 3 3
}

test_code_for_the_target_alone() {
  skip_without_qemu_plugins
  build "$PROGRAMS/neon.c" -O2 -g -static
  check neon '300 1000' '2000 500' '150 6000'
  expect_errors_within 3 3
}

test_kernels() {
  skip_without_qemu_plugins
  for name in bytecode lexer matrix; do
    rm -f rebuilt
    build "$KERNELS/$name.c" -O2 -g -static
    check $name 1 5
  done
  expect_errors_within 3 3
}

test_x86_64() {
  skip_without_qemu_plugins
  choose_target atom
  build "$PROGRAMS/phases.c" -O2 -g -march=bonnell
  check atom '2000 200 2 2' '500 4000 0 4' '9000 10 3 3'
  expect_errors_within 3 3
}

test_both_runs_get_the_input() {
  skip_without_qemu_plugins
  cat >count.c <<'END'
#include <stdio.h>
int main(void) { int n = 0; while (getchar() != EOF) ++n; printf("%d\n", n); }
END
  build count.c -O2 -g
  seq 30000 >input
  seq 30000 | expect_status 0 rtshim calibrate --binary gcc --out calibration -- ./rebuilt
  expect_eq "$(wc -c <input)" "$(<stdout)"
  expect_match '2/3 running gcc under qemu-aarch64' stderr
  ! grep warning stderr || fail "the outputs differ"
  expect_eq "$(wc -c <input)" "$(rtshim calibrate --binary gcc --out calibration -- ./rebuilt <input 2>stderr)"
}

test_another_build_is_refused_by_name() {
  skip_without_qemu_plugins
  build "$KERNELS/queens.c" -O2 -g
  rtshim calibrate --binary gcc --out queens.cal -- ./rebuilt >/dev/null 2>&1
  rebuild "$KERNELS/queens.c" rebuilt -O2
  expect_status 0 rtshim run --calibration queens.cal -- ./rebuilt
  rebuild "$KERNELS/queens.c" other -O1
  expect_error 'queens.cal is for another build \(.*rebuilt\).*queens.c' rtshim run --calibration queens.cal -- ./other
  expect_error 'queens.cal is for another build' rtshim run --calibration queens.cal -- true
  head -n -2 queens.cal >short.cal
  expect_error 'short.cal:[0-9]+: this is not a whole calibration' rtshim run --calibration short.cal -- ./rebuilt
  expect_error 'nonesuch' rtshim run --calibration nonesuch -- ./rebuilt
}

test_bad_input() {
  skip_without_qemu_plugins
  build "$KERNELS/queens.c" -O2 -g
  expect_error 'is not an ELF' rtshim calibrate --binary "$KERNELS/queens.c" --out out -- ./rebuilt
  expect_error 'is for x86_64' rtshim calibrate --binary /bin/true --out out -- ./rebuilt
  expect_error "not a target's program" rtshim calibrate --binary rebuilt --out out -- ./rebuilt
  expect_error 'not built by rtshim-cc' rtshim calibrate --binary gcc --out out -- true
  expect_error 'gcc' rtshim calibrate --binary gcc --out gcc -- ./rebuilt
  expect_status 125 rtshim calibrate --binary gcc --sysroot . --out out -- ./rebuilt
  expect_match 'needs /lib/ld-linux.*--sysroot' stderr
  build "$KERNELS/tree.c" -O2 -g
  expect_status 125 rtshim calibrate --binary gcc --out out -- ./rebuilt
  expect_match 'build both from the same source' stderr
  [[ ! -e out ]] || fail "a calibration was written"
}

run_tests
