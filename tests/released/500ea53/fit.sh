# shellcheck shell=bash
# How the calibrations and library costs of this release are made and used. It is
# sourced where use.sh runs.

CALIBRATED=(ideal cortex-a53 atom)

# build_calibrated TARGET: makes ./work.
build_calibrated() { rtshim-cc "--rtshim-target=$1" -O2 -w work.c -o work; }

# calibrate TARGET FILE: to GCC's unoptimised code, which is far from clang's.
calibrate() {
  local compiler=aarch64-linux-gnu-gcc options=(--sysroot /usr/aarch64-linux-gnu --cpu cortex-a53)
  [[ $1 != atom ]] || compiler=gcc options=()
  $compiler -O0 -g -w work.c -o work.gcc
  rtshim calibrate --binary work.gcc --out "$2" "${options[@]}" --target "$1" --set cpu.cores=1 -- ./work
}

# calibrated_instructions FILE
calibrated_instructions() {
  RTSHIM_CALIBRATION=$1 RTSHIM_REPORT=calibrated.json RTSHIM_QUIET=1 ./work >/dev/null || return
  jq -e 'select(.calibrated_to) | .instructions' calibrated.json
}

# library_instructions FILE: what a file of costs adds to calls.c, beside the same
# file with every cost at zero.
library_instructions() {
  local file target=ideal
  [[ $1 != *x86-64* ]] || target=atom
  rtshim-cc --rtshim-target=$target -O1 -fno-builtin calls.c -lm -o calls || return
  sed -E '/^(#|format )/!s/ [^ ]+/ 0/g' "$1" >zero.costs
  for file in "$1" zero.costs; do
    rtshim run --quiet --set "library.costs=$file" --report "${file##*/}.json" -- ./calls || return
  done
  jq -s '.[0].instructions - .[1].instructions' "${1##*/}.json" zero.costs.json
}
