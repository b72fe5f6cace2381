#!/usr/bin/env bash
# page_test.sh PAGE: does what a page of the manual tells its reader to do, in
# an empty folder, with rtshim installed in $PREFIX.
#
#   ```LANGUAGE file=NAME   is saved as NAME, with PREFIX filled in
#   ```sh                   is run, and must succeed, or end as "# status N" says
#   ```text                 has lines that the last commands printed, in order;
#                           numbers may differ, and "..." stands for others

source tests/lib.sh
page=$ROOT/$1
PREFIX=$(dirname "$(realpath "$DIST/bin/rtshim")")/..
export PREFIX

without_numbers() { sed -E 's/[0-9][0-9.,]*( ?(ns|us|ms|s)\b)?/N/g; s/ +/ /g' "$@"; }

expect_printed() {
  local line
  exec 3< <(without_numbers ../printed)
  while IFS= read -r line; do
    [[ $line == ... ]] && continue
    while IFS= read -r actual <&3 || fail "'$line' is not in: $(<../printed)"; do
      [[ $actual == "$line" ]] && break
    done
  done < <(without_numbers ../block)
}

# Without a server, and with the repositories that Debian's Bazel cannot fetch.
bazel() {
  local checkout
  checkout=$(dirname "$(realpath "$ROOT/WORKSPACE")")
  sed -e '/^workspace/d' -e "s|\"third_party|\"$checkout/third_party|" "$checkout/WORKSPACE" >>WORKSPACE
  HOME=$PWD command bazel --batch --host_jvm_args=-XX:TieredStopAtLevel=1 "$@" \
    --experimental_repository_disable_download
}
export -f bazel

perform() {
  local status=0 expected
  case $1 in
    *file=*) sed "s|PREFIX|$PREFIX|" ../block >"${1#*file=}" ;;
    text) expect_printed ;;
    sh)
      expected=$(sed -n 's/.*# status \([0-9]*\).*/\1/p' ../block)
      bash -e ../block >../printed 2>&1 </dev/null || status=$?
      [[ $status == "${expected:-0}" ]] || fail "status $status from: $(cat ../block ../printed)"
      ;;
  esac
}

test_page() {
  local line kind='' blocks=0
  mkdir home && cd home
  while IFS= read -r line; do
    if [[ $line == '```' && -n $kind ]]; then
      perform "$kind"
      kind='' blocks=$((blocks + 1))
    elif [[ $line == '```'?* ]]; then
      kind=${line:3}
      : >../block
    elif [[ -n $kind ]]; then
      printf '%s\n' "$line" >>../block
    fi
  done <"$page"
  ((blocks > 0))
}

run_tests
