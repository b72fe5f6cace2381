#!/usr/bin/env bash
# What a sweep adds to each of 1000 short points, beside plain runs of them.

TEST_TMPDIR=$(mktemp -d)
trap 'rm -rf "$TEST_TMPDIR"' EXIT
source tests/sweep/lib.sh
cd "$(mktemp -dp "$TEST_TMPDIR")"
prepare

TIMEFORMAT='%R ms a point elapsed; CPU %U user, %S system'
echo -n 'sweep:      '
time rtshim sweep --jobs 1 --vary sim.seed=1..1000 --out s.csv -- ./app >/dev/null </dev/null
echo -n 'plain runs: '
time for seed in {1..1000}; do
  RTSHIM_QUIET=1 RTSHIM_SET=sim.seed=$seed ./app </dev/null
done
