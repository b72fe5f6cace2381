#!/usr/bin/env bash
# rtshim-cc takes the place of cc in a build system.

source tests/lib.sh
export RTSHIM_QUIET=1

write_sources() {
  echo 'int Sum(int n);' >sum.h
  cat >sum.c <<'END'
#include "sum.h"
int Sum(int n) {
  int sum = 0;
  for (int i = 1; i <= n; ++i) sum += i % 7 ? i : sum / 3;
  return sum;
}
END
  cat >main.c <<'END'
#include <stdio.h>
#include "sum.h"
int main(void) { printf("%d\n", Sum(100000) != 0); }
END
  sed -i 's/int sum/unsigned sum/' sum.c
}

# The program works, and the loop in sum.c was timed.
expect_timed() {
  expect_eq 1 "$(RTSHIM_REPORT=report.json "$1")"
  expect_json '.instructions > 300000' report.json
}

test_several_files_at_each_level() {
  write_sources
  for flags in -O0 '-O1 -g' -O2 '-O3 -g' -Os; do
    # shellcheck disable=SC2086
    rtshim-cc $flags main.c sum.c
    expect_timed ./a.out
  done
}

test_headers_among_the_inputs() {
  write_sources
  rtshim-cc sum.h main.c sum.c sum.h -o app
  expect_timed ./app
}

test_archives_carry_target_code() {
  write_sources
  rtshim-cc -O2 -c main.c sum.c
  ar rc libsum.a sum.o
  rtshim-cc main.o -L. -lsum -o app --rtshim-target-binary=app.target
  expect_timed ./app
  rtshim annotate app.target >listing
  expect_match '^Sum:' listing
}

test_shared_library() {
  write_sources
  rtshim-cc -O2 -fPIC -shared sum.c -o libsum.so -Wl,-z,defs
  rtshim-cc main.c -L. -lsum "-Wl,-rpath,$PWD" -o app
  expect_timed ./app
}

test_assembly_output_assembles() {
  write_sources
  rtshim-cc -O2 -S sum.c
  rtshim-cc main.c sum.s -o app
  expect_timed ./app
}

test_preprocessor_and_dependencies() {
  write_sources
  rtshim-cc -E -DSum=Total sum.c >out
  expect_match 'int Total\(int n\) \{' out
  expect_eq 'sum.o: sum.c sum.h' "$(rtshim-cc -MM sum.c)"
  rtshim-cc -Werror -c -MMD -MP -MF deps -MT x.o sum.c
  expect_match '^x.o: sum.c sum.h$' deps
  echo 'int main(void) { return (char)255 < 0; }' | rtshim-cc -x c - -o app
  ./app || fail "char is signed, unlike the target's"
}

test_response_files() {
  write_sources
  echo "main.c -o 'my app' @inner" >outer
  echo '--rtshim-target=ideal -O2 "sum.c"' >inner
  rtshim-cc @outer
  expect_timed './my app'
  echo @loop >loop
  expect_error 'includes itself' rtshim-cc @loop
}

test_flags_of_other_compilers() {
  write_sources
  rtshim-cc -O2 -Werror -mcpu=cortex-a53 -march=armv8-a -flto -fno-tree-pre \
    -ffunction-sections -Wl,--gc-sections -static main.c sum.c -o app 2>notes
  expect_timed ./app
  expect_match 'ignoring -static' notes
}

test_errors_are_clangs() {
  echo 'int main(void) { return missing; }' >bad.c
  clang-19 -c bad.c 2>expected || true
  expect_status 1 rtshim-cc -c bad.c
  cmp expected stderr
  [[ ! -e bad.o ]] || fail "an object was left"
  echo 'int f(void); int main(void) { return f(); }' >unlinked.c
  expect_status 1 rtshim-cc unlinked.c
  expect_match "undefined reference to .f'" stderr
}

test_warns_once_of_code_for_the_target_alone() {
  printf '#if defined(FAST) || \\\n defined(__ARM_NEON)\n#define STEP 4\n#endif\n' >simd.h
  printf '#include "simd.h"\n#ifdef __aarch64__\nint x;\n#endif\n' >both.c
  echo '#include "simd.h"' >header.c
  printf '#include <math.h>\n// Not for __aarch64__ alone.\nint y;\n' >portable.c
  expect_status 0 rtshim-cc -Werror -c both.c
  expect_eq 1 "$(wc -l <stderr)"
  expect_match 'both.c:2: .*__aarch64__.*rtshim calibrate' stderr
  expect_status 0 rtshim-cc -c header.c
  expect_match 'simd.h:2: .*__ARM_NEON' stderr
  expect_eq '' "$(rtshim-cc -c portable.c 2>&1; rtshim-cc -w -c both.c 2>&1)"
  expect_eq '' "$(rtshim-cc --rtshim-target=atom -c both.c 2>&1)"
}

test_own_errors() {
  write_sources
  expect_error 'nonesuch' rtshim-cc --rtshim-target=nonesuch -c sum.c
  expect_error 'unknown option --rtshim-tagret' rtshim-cc --rtshim-tagret=ideal sum.c
  expect_error '64-bit' rtshim-cc -m32 sum.c
}

# What autoconf asks before it compiles anything, and how it looks for functions.
test_autoconf_probes() {
  for flag in --version -v -dumpversion -dumpmachine -print-search-dirs -print-prog-name=ld; do
    rtshim-cc $flag >/dev/null 2>&1 || fail "$flag"
  done
  expect_status 1 rtshim-cc -qversion
  for name in pthread_create memcpy sqrt malloc printf nonesuch; do
    echo "char $name(); int main(void) { return $name(); }" >conftest.c
    expect_status "$([[ $name == nonesuch ]] && echo 1 || echo 0)" \
      rtshim-cc -g -O2 conftest.c -lm
  done
}

test_cmake_project() {
  write_sources
  cat >CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.13)
project(sum C)
find_package(Threads REQUIRED)
include(CheckTypeSize)
check_type_size(long LONG)
message("long has ${LONG} bytes")
add_library(sum sum.c)
add_executable(app main.c)
target_link_libraries(app sum Threads::Threads)
END
  CC=rtshim-cc cmake -B build . >log 2>&1 || fail "$(<log)"
  expect_match 'long has 8 bytes' log
  cmake --build build >log
  expect_timed build/app
}

# From glibc 2.38 on, the headers redirect these functions for C23. The library
# here stands for that glibc, and shows the calls that reach it.
test_c23_redirects_cost_what_the_plain_functions_do() {
  cat >c23.c <<'END'
#include <stdarg.h>
#include <stdio.h>
#include <unistd.h>
long plain_strtol(const char*, char**, int) __asm__("strtol");
int plain_vsscanf(const char*, const char*, va_list) __asm__("__isoc99_vsscanf");
long __isoc23_strtol(const char* text, char** end, int base) {
  write(1, "l", 1);
  return plain_strtol(text, end, base);
}
int __isoc23_sscanf(const char* text, const char* format, ...) {
  va_list list;
  va_start(list, format);
  write(1, "s", 1);
  return plain_vsscanf(text, format, list);
}
END
  cat >parse.c <<'END'
long strtol(const char*, char**, int) __asm__(STRTOL);
int sscanf(const char*, const char*, ...) __asm__(SSCANF);
long (*volatile parse)(const char*, char**, int) = strtol;
int main(int count, char** words) {
  int number = 0;
  sscanf(words[1], "%d", &number);
  return number + strtol("7", 0, 10) != strtol(words[1], 0, 10) + parse(words[2], 0, 10);
}
END
  cc -shared -fPIC -w c23.c -o libc23.so
  local flags=(-O2 parse.c "$PWD/libc23.so")
  rtshim-cc "${flags[@]}" -DSTRTOL='"strtol"' -DSSCANF='"__isoc99_sscanf"' -o old
  rtshim-cc "${flags[@]}" -DSTRTOL='"__isoc23_strtol"' -DSSCANF='"__isoc23_sscanf"' -o new
  rtshim run --target ideal --report old.json -- ./old 123456789 7
  expect_eq sll "$(rtshim run --target ideal --report new.json -- ./new 123456789 7)"
  expect_json '.unmodelled_calls | length == 0' new.json
  expect_json '.threads[0].instructions > 500' old.json
  expect_eq "$(jq '.threads[0].instructions' old.json)" "$(jq '.threads[0].instructions' new.json)"
}

run_tests
