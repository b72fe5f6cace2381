# shellcheck shell=bash
source tests/lib.sh

rtshim-cc --rtshim-target=ideal -O1 -pthread tests/sweep/subject.c -o "$TEST_TMPDIR/app"

# Puts ./app and its files in the current folder. With MODE=held, a run goes on
# until ./go exists.
prepare() {
  cp "$TEST_TMPDIR/app" .
  mkdir out
  echo input >in.txt
  export GO=$PWD/go
}

# column NAME FILE: its cells on one line. Good for columns before a quoted one.
column() {
  awk -F, -v name="$1" 'NR == 1 { for (i = NF; i > 0; --i) if ($i == name) at = i }
    NR > 1 { printf "%s%s", (NR > 2 ? " " : ""), $at }' "$2"
}

# results_are COUNT
results_are() {
  [[ $(compgen -G 's.csv.runs/*/result.json' | wc -l) == "$1" ]]
}
