# shellcheck shell=bash
# It runs in a folder beside ./marks.
rtshim sweep --vary env.WORD=a --vary cpu.clock=500MHz --trials 2 --target ideal --set energy.board=1W \
  --until 1s --timeout 5min --best energy_joules --jobs 2 --input /dev/null --shared-folder \
  --out sweep.csv --html ../sweep.html -- ../marks
