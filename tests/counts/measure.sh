# shellcheck shell=bash
# Builds a program for rtshim and for a real target, and counts what each runs.

source tests/lib.sh

KERNELS=$ROOT/apps/kernels
COUNT_PLUGIN=$ROOT/tools/qemu_plugin/libcount.so
export KERNELS RTSHIM_QUIET=1

# choose_target TARGET: for all that follows.
choose_target() {
  TARGET=$1
  ISA=$(rtshim targets "$1" --json | jq -r '.cpu.isa | sub("-"; "_")')
  TUNING=-mcpu=
  [[ $ISA == x86_64 ]] && TUNING=-march=
  TUNING+=$(rtshim targets "$1" --json | jq -r .cpu.model)
}
choose_target ideal

# cross_build SOURCE OUTPUT FLAG...: as a user of clang would for the board.
cross_build() {
  local compiler=clang-19
  [[ $1 == *.cc ]] && compiler=clang++-19
  $compiler "--target=$ISA-linux-gnu" "$TUNING" -fuse-ld=lld-19 "$1" -o "$2" "${@:3}" -lm
}

# rebuild SOURCE OUTPUT FLAG...
rebuild() {
  local compiler=rtshim-cc
  [[ $1 == *.cc ]] && compiler=rtshim-c++
  $compiler "--rtshim-target=$TARGET" "$1" -o "$2" "${@:3}" -lm
}

# emulate PROGRAM ARG...
emulate() {
  local machine=(-cpu cortex-a53 -L /usr/aarch64-linux-gnu)
  [[ $ISA == x86_64 ]] && machine=(-cpu "core2duo,+movbe")
  # The C library reads through its environment at the start.
  env -i TZ=UTC0 "$(command -v "qemu-$ISA")" "${machine[@]}" "$@"
}

# iss_count PROGRAM ARG...: its output goes to ./iss.out.
iss_count() {
  emulate -plugin "$COUNT_PLUGIN,out=iss.json" "$@" >iss.out
  jq '.program + .libraries' iss.json
}

# rtshim_count COMMAND...: its output goes to ./rtshim.out.
rtshim_count() {
  RTSHIM_REPORT=report.json "$@" >rtshim.out
  jq .instructions report.json
}

# record NAME EXPECTED ACTUAL: adds a line to ./errors.
record() {
  cmp iss.out rtshim.out || fail "$1 prints something else under rtshim"
  awk -v name="$1" -v a="$2" -v b="$3" \
    'BEGIN { printf "%-24s %12d %12d %+7.2f %%\n", name, a, b, 100 * (b - a) / a }' |
    tee -a errors
}

# compare_counts SOURCE ARGUMENT FLAG...
compare_counts() {
  local expected actual
  cross_build "$1" cross -static "${@:3}"
  rebuild "$1" rebuilt "${@:3}"
  expected=$(iss_count ./cross "$2")
  actual=$(rtshim_count ./rebuilt "$2")
  record "$(basename "$1") ${*:3}" "$expected" "$actual"
}

# expect_errors_within MEAN WORST: in per cent, of all that was recorded.
expect_errors_within() {
  awk -v mean="$1" -v worst="$2" '
    { e = $(NF - 1) < 0 ? -$(NF - 1) : $(NF - 1) + 0; sum += e; if (e > most) most = e }
    END {
      printf "mean %.2f %%, worst %.2f %%, of %d\n", sum / NR, most, NR
      exit !(sum / NR <= mean && most <= worst)
    }' errors || fail "the bounds are $1% on average and $2% at worst"
}
