#!/usr/bin/env bash
# What is wrong with a command line is one line and status 125.
source tests/lib.sh

test_usage() {
  expect_error 'no command given; the commands are .*run' rtshim
  expect_error "unknown command 'rnu'" rtshim rnu
  expect_error 'PROGRAM is required' rtshim run
  expect_error '--tagret' rtshim run --tagret=ideal -- true
}

test_every_help_has_an_example() {
  local command
  for command in '' $(rtshim --help | sed -n '/^Subcommands/,/^$/s/^  \([a-z]\+\).*/\1/p'); do
    expect_status 0 rtshim ${command:+"$command"} --help
    expect_match '^Examples?:' stdout
  done
}

test_missing_program() {
  expect_error './nothing: No such file' rtshim run -- ./nothing
  expect_error "no program 'nothing' in PATH" rtshim run -- nothing
  cp /bin/true here
  PATH=$DIST/bin:/usr/bin expect_error 'write ./here' rtshim run -- here
  expect_error 'a folder' rtshim run -- /tmp
}

test_file_that_the_runtime_cannot_enter() {
  echo 'int main(void) { return 0; }' >main.c
  expect_error 'not an ELF program' rtshim run -- ./main.c
  cc -c main.c
  expect_error 'link it first' rtshim run -- ./main.o
  cc -static main.o -o static
  expect_error 'statically linked' rtshim run -- ./static
  aarch64-linux-gnu-gcc main.c -o foreign
  expect_error 'built for AArch64' rtshim run -- ./foreign
  head -c 3000 /bin/true >short
  expect_error 'cut short' rtshim run -- ./short
  install -m 644 /bin/true plain
  expect_error 'chmod' rtshim run -- ./plain
  echo '#!./static' >script
  expect_error 'its interpreter ./static: statically' rtshim run -- ./script
  echo '#!./script' >script
  expect_error 'does not lead to a program' rtshim run -- ./script
}

# The script answers as Debian 13's static qemu-user does.
test_calibrate_with_a_qemu_that_takes_no_plugin() {
  echo 'int main(void) { return 0; }' >main.c
  rtshim-cc main.c -o rebuilt
  aarch64-linux-gnu-gcc main.c -o binary
  mkdir bin
  cat >bin/qemu-aarch64 <<'END'
#!/bin/sh
echo "qemu: unknown option 'plugin'" >&2
exit 1
END
  chmod +x bin/qemu-aarch64
  PATH=$PWD/bin:$PATH expect_error "qemu-aarch64 cannot load the plug-in .*unknown option 'plugin'.*first in PATH" \
    rtshim calibrate --binary binary --out calibration -- ./rebuilt
}

test_target() {
  expect_error "did you mean 'ideal'" rtshim run --target idael -- true
  RTSHIM_TARGET=idael expect_error "unknown target 'idael'" rtshim run -- true
  expect_error "did you mean 'cpu.cores'" rtshim run --target ideal --set cpu.core=2 -- true
  printf '[cpu]\nclokc = "1 GHz"\n' >board.toml
  expect_error "board.toml:2: .*'cpu.clock'" rtshim run --target board.toml -- true
  : >empty.toml
  expect_error 'empty.toml: the file is empty' rtshim run --target empty.toml -- true
  expect_error 'regular file' rtshim run --target <(echo) -- true
  expect_error "--until: '10' has no unit" rtshim run --until 10 -- true
}

test_report_path() {
  expect_error 'cannot write no/r.json: No such file' rtshim run --report no/r.json -- true
  expect_error 'Is a directory' rtshim run --report . -- true
  cp /bin/true app
  expect_error 'an input of this run' rtshim run --report app -- ./app
  cmp /bin/true app
  expect_error 'named for two outputs' rtshim run --report r --trace ./r -- true
  expect_error 'cannot write no/j-[0-9]+.xml' rtshim run --junit no/j-%p.xml -- true
  expect_error 'named for two outputs' rtshim run --report r%p --job-trace r%p -- true
}

test_margin_and_accept() {
  expect_error "--margin: '100' is no margin" rtshim run --margin 100 -- true
  expect_error "--accept: 'disk' is no doubt's id.*disk-io" rtshim run --accept host-time --accept disk -- true
  expect_error "--margin: 'x' is no margin" rtshim sweep --margin x --out s.csv -- true
}

run_tests
