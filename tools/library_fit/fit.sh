#!/usr/bin/env bash
# bazel run //tools/library_fit -- [--add] TARGET FILE [FLAG...]
#
# Fits the costs of library functions for the instruction set of TARGET, and
# writes them to FILE. Each FLAG goes to the cross compiler: --sysroot=DIR fits
# another build of the libraries. With --add, the rows that FILE has stay as they
# are, and those that it lacks are fitted and appended.

source tests/counts/measure.sh

adds=false
[[ ${1:-} == --add ]] && adds=true && shift
(($# >= 2)) || fail "usage: bazel run //tools/library_fit -- [--add] TARGET FILE [FLAG...]"
out=$(cd "${BUILD_WORKING_DIRECTORY:-.}" && realpath "$2")
[[ $adds == false || -f $out ]] || fail "there is no $2 to add to"
choose_target "$1"
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"

for source in "$ROOT"/tools/library_fit/training/*.cc; do
  name=$(basename "$source" .cc)
  echo "compiling $name" >&2
  flags=(-c -w -O2 -fno-builtin "-fmacro-prefix-map=$(dirname "$source")/=")
  [[ $name == optimized || $name == containers ]] && flags+=(-fbuiltin)
  [[ $name == unoptimized* ]] && flags+=(-O0)
  [[ $name == *_cxx20 ]] && flags+=(-std=c++20)
  cross_build "$source" "$name.target.o" "${flags[@]}" "${@:3}" &
  rebuild "$source" "$name.host.o" "${flags[@]}"
  wait $!
done
clang++-19 "--target=$ISA-linux-gnu" -fuse-ld=lld-19 -static ./*.target.o -o cross "${@:3}"
rtshim-c++ "--rtshim-target=$TARGET" ./*.host.o -o rebuilt

echo "running the experiments" >&2
TZ=UTC0 RTSHIM_TERMS=terms ./rebuilt >/dev/null 2>labels
emulate -plugin "$COUNT_PLUGIN,out=total,marks=counts" ./cross >/dev/null 2>&1
if $adds; then
  cat "$out"
  "$ROOT/tools/library_fit/solve" labels terms counts "$out"
else
  echo "# Instructions in library functions on $ISA, by row and column (shim/library/)."
  echo "# Written by tools/library_fit from a static program under QEMU."
  "$ROOT/tools/library_fit/solve" labels terms counts
fi >costs
cp costs "$out"
