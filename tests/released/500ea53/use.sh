#!/usr/bin/env bash
# A user's script for this release, which writes a file of each format into out/.
# It runs in a copy of inputs/ and include/, with rtshim installed in $PREFIX.

set -euo pipefail
export PKG_CONFIG_PATH=$PREFIX/lib/pkgconfig
mkdir out
cp "$PREFIX"/share/rtshim/libraries/*.costs .

# status COMMAND...: notes how it ends.
status() {
  local status=0
  "$@" >/dev/null 2>&1 || status=$?
  echo "$status $*" >>out/statuses.txt
}

# The rest of a page is its frame.
page_data() { perl -0ne 'print "$1\n" if m|<script id="data"[^>]*>(.*?)</script>|s' "$1"; }

# Programs, against the release's own headers.
rtshim-cc --rtshim-target=ideal -Iinclude -O2 -pthread marks.c -o marks
RTSHIM_TARGET=caches.toml rtshim-cc -Iinclude -O2 -g -pthread marks.c -o cached
cc -Iinclude -O2 marks.c $(pkg-config --cflags --libs rtshim) -o relinked
cc -Iinclude -O2 -pthread marks.c -o unchanged
rtshim-cc --rtshim-target=ideal -O2 driver.c -o driver
rtshim-cc --rtshim-target=board.toml -O2 -w stock.c -o stock
rtshim-cc --rtshim-target=ideal -O1 spin.c -o spin --rtshim-target-binary=spin.arm64
rtshim-c++ --rtshim-target=ideal -O1 -S -xc spin.c -o out/spin.s
c++ -Iinclude -shared -fPIC plugin.cc -o plugin.so
c++ -Iinclude -std=c++17 model.cc $(pkg-config --cflags --libs rtshim-systemc) -o model

# Targets.
for name in board defaults settings; do
  rtshim targets $name.toml --json >out/$name.target.json
  [[ $name == defaults ]] || rtshim targets $name.toml >out/$name.toml
done

# Reports, timelines, pages and job traces, by flags and by variables.
rtshim run --quiet --target ideal --set cpu.cores=1 --report out/marks.report.json -- ./marks >out/marks.jobs.csv
rtshim run --report out/cached.report.json --trace out/cached.timeline.json --html run.html \
  --profile out/cached.profile -- ./cached >/dev/null 2>&1
page_data run.html >out/run.page.json
RTSHIM_TARGET=ideal RTSHIM_SET=$'cpu.clock=500MHz\nsim.unannotated=nothing' RTSHIM_QUIET=1 \
  ./relinked >out/relinked.jobs.csv 2>out/quiet.txt
rtshim run --quiet --target ideal --set sim.unannotated=nothing -- ./unchanged >out/unchanged.jobs.csv
RTSHIM_UNTIL=500us RTSHIM_REPORT=out/until.report.json RTSHIM_TRACE=out/until.timeline.json RTSHIM_HTML=until.html \
  RTSHIM_PROFILE=until.profile RTSHIM_SET=sim.host_threads=2 ./marks >/dev/null 2>&1
status test -s until.html
status test -s until.profile
rtshim run --quiet --report out/board.report.json -- ./stock >out/stock.txt
mv probes.csv out/probes.csv
rtshim run --quiet --target plugin.toml -- ./driver >out/plugin.txt
rtshim run --quiet --target model.toml --report out/model.report.json -- ./driver >out/model.txt
rtshim run --quiet --report spin.json -- ./spin >/dev/null
jq .instructions spin.json >out/spin.s.instructions
rtshim compare --json out/marks.jobs.csv out/marks.jobs.csv >out/comparison.json
rtshim annotate --json --function main --target cortex-a53 --set cpu.clock=1GHz spin.arm64 >out/listing.json

# Exit statuses.
status ./marks
status ./marks status
status rtshim run --until 100us -- ./marks
status rtshim run --fail-on-miss -- ./marks
status env RTSHIM_FAIL_ON_MISS=1 ./marks
status rtshim run --report out/signal.report.json -- ./relinked signal
status rtshim run -- ./marks deadlock
status rtshim run --set cpu.nonesuch=1 -- ./marks
status rtshim run --target plugin.toml --set devices.doubler.parameters=us=0 -- ./driver
status rtshim compare out/marks.jobs.csv out/relinked.jobs.csv
status rtshim compare out/marks.jobs.csv out/relinked.jobs.csv --tolerance 90
status rtshim compare out/marks.jobs.csv out/relinked.jobs.csv --tolerance 90 --job-tolerance 1
status rtshim targets ideal --set cpu.cores=2
status rtshim --version

# A sweep.
mkdir sweep
(cd sweep && bash ../sweep.sh >/dev/null 2>&1)
mv sweep out/
page_data sweep.html >out/sweep.page.json
