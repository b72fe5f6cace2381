# shellcheck shell=bash
# What the tests and studies of caches share.

source tests/counts/measure.sh

HERE=$ROOT/tests/memory
APPS=$ROOT/apps/memory
export HERE APPS

# simulate ARGUMENT...: `rtshim run`, which leaves ./report.json.
simulate() { rtshim run --report report.json "$@"; }

# field FILTER: of ./report.json.
field() { jq -r "$1" report.json; }
