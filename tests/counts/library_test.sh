#!/usr/bin/env bash
# Programs that spend their time in libraries, and that the fit has never seen.

source tests/counts/measure.sh

test_counts_match_the_iss() {
  skip_without_qemu_plugins
  for source in "$ROOT"/apps/library_users/*.c*; do compare_counts "$source" 4 -O2; done
  expect_errors_within 10 10
}

write_caller() {
  echo 'int Other(int n) { return n + 1; }' >other.c
  cat >main.c <<'END'
#include <unistd.h>
int Other(int n);
int main(void) {
  char from[2] = "a", to[2];
  for (int i = 0; i < 1000; i = Other(i)) swab(from, to, 2);
  return getpagesize() == 0;
}
END
  rtshim-cc --rtshim-target=ideal -O1 -fno-builtin -D_GNU_SOURCE -ffunction-sections main.c other.c -o app
}

test_calls_without_a_model_get_the_default_and_are_listed() {
  write_caller
  RTSHIM_QUIET=0 rtshim run --report usual.json -- ./app 2>summary
  expect_json '.unmodelled_calls == [{function: "swab", count: 1000}, {function: "getpagesize", count: 1}]' usual.json
  expect_match 'no model .*swab \(1000\).*100 instructions' summary
  rtshim run --set library.default_instructions=150 --report dear.json -- ./app
  expect_eq $((1001 * 50)) $(($(jq .instructions dear.json) - $(jq .instructions usual.json)))
}

test_wrappers_of_system_calls_cost_what_the_os_does() {
  cat >main.c <<'END'
#include <sys/stat.h>
#include <unistd.h>
int main(void) {
  struct stat status;
  for (int i = 0; i < 1000; ++i) status.st_uid = getuid() + getppid() + stat(".", &status);
}
END
  rtshim-cc --rtshim-target=qemu-virt -O1 -D_FILE_OFFSET_BITS=64 main.c -o app
  rtshim run --set os.costs.system_call=1us --report report.json -- ./app
  expect_json '.unmodelled_calls == [] and (.threads[0].cpu_time_ns / 3e6 - 1 | fabs < 0.01)' report.json
}

test_another_librarys_function_is_no_system_call() {
  echo 'void sigmoid_filter(void) {} void timer_wheel_run(void) {} void write64(void) {}' >own.c
  echo 'int main(void) { sigmoid_filter(); timer_wheel_run(); write64(); }' >main.c
  cc -c own.c
  rtshim-cc -w main.c own.o -o app
  rtshim run --report report.json -- ./app
  expect_json '[.unmodelled_calls[].function] == ["sigmoid_filter", "timer_wheel_run", "write64"]' report.json
}

test_ordinary_programs_make_no_call_without_a_model() {
  local target source flags
  while read -r target source flags; do
    choose_target "$target"
    # shellcheck disable=SC2086
    rebuild "$ROOT/tests/counts/programs/$source" app $flags
    rtshim run --report report.json -- ./app >/dev/null 2>&1
    expect_eq '' "$(jq -r '.unmodelled_calls[].function' report.json)"
  done <<'END'
ideal ordinary.c -O0
ideal ordinary.c -O2 -D_FORTIFY_SOURCE=3
atom ordinary.c -O2 -D_FORTIFY_SOURCE=2 -D_FILE_OFFSET_BITS=64
ideal ordinary.cc -O0 -std=c++17
ideal ordinary.cc -O2 -std=c++20
atom ordinary.cc -O0 -std=c++20
END
}

test_long_inputs_cost_what_the_iss_counts() {
  skip_without_qemu_plugins
  cat >main.cc <<'END'
#include <cstring>
#include <sstream>
int main(int, char** words) {
  std::string text(50000, 'a');
  std::ostringstream out(text);
  for (int i = 0; i < 100; ++i) {
    if (*words[1] == '0') text.find_last_of(" ,");
    if (*words[1] == '1') text.erase(text.begin());
    if (*words[1] == '2') explicit_bzero(text.data(), text.size());
    if (*words[1] == '3') text.assign(50000, 0);
  }
}
END
  for part in 0 1 2 3; do compare_counts main.cc $part -O0 -w; done
  expect_errors_within 10 15
}

# Calibrations hold factors, and ldiv had the default cost in the first release.
test_a_calibration_keeps_its_meaning_when_a_function_gains_a_model() {
  skip_without_qemu_plugins
  echo '#include <stdlib.h>
    int main(void) { for (int i = 0; i < 100000; ++i) ldiv(i, 7); }' >main.c
  cross_build main.c cross -w -g -static -fno-builtin
  rebuild main.c app -w -fno-builtin
  sed '/^(added)/,$d' "$DIST/share/rtshim/libraries/aarch64.costs" >first.costs
  rtshim run --set library.costs=first.costs --report first.json -- ./app
  expect_json '.unmodelled_calls[0].function == "ldiv"' first.json
  rtshim calibrate --binary cross --out first.calibration --set library.costs=first.costs -- ./app 2>/dev/null
  rtshim calibrate --binary cross --out today.calibration -- ./app 2>/dev/null
  for made in first today; do
    record $made "$(iss_count ./cross)" "$(rtshim_count rtshim run --calibration $made.calibration -- ./app)"
    expect_json '.unmodelled_calls == []' report.json
  done
  expect_errors_within 1 1
}

test_large_file_calls_cost_the_same() {
  echo '#include <stdio.h>
    int main(void) { FILE* f = fopen("/dev/null", "r"); return fseeko(f, 0, SEEK_END) + ftello(f); }' >main.c
  for bits in 32 64; do
    rtshim-cc --rtshim-target=ideal -O1 -D_FILE_OFFSET_BITS=$bits main.c -o app
    rtshim run --report $bits.json -- ./app
  done
  expect_json ".unmodelled_calls == [] and .instructions == $(jq .instructions 32.json)" 64.json
}

test_a_target_can_bring_its_own_costs() {
  write_caller
  rtshim run --report usual.json -- ./app
  printf 'format 1\nswab 7\n' >own.costs
  rtshim run --set library.costs=own.costs --report own.json -- ./app
  expect_eq $((1000 * (100 - 7))) $(($(jq .instructions usual.json) - $(jq .instructions own.json)))
  echo 'strlen many' >>own.costs
  expect_error 'own.costs:3: expected' rtshim run --set library.costs=own.costs -- ./app
  expect_error 'nonesuch' rtshim run --set library.costs=nonesuch -- ./app
}

run_tests
