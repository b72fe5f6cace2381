#!/usr/bin/env bash
source tests/lib.sh

test_an_ordinary_user_runs_what_it_holds() {
  local as_user=() folder
  ((EUID != 0)) || as_user=(setpriv --reuid=nobody --regid=nogroup --clear-groups)
  # Outside Bazel's folders, which that user may not enter.
  folder=$(mktemp -d /tmp/rtshim.XXXXXX)
  # shellcheck disable=SC2064
  trap "rm -rf '$folder'" EXIT
  dpkg-deb --extract "$ROOT"/tools/packaging/*.deb "$folder"
  install -d -m 777 "$folder/home"
  install -m 644 "$ROOT/apps/controller/controller.c" "$folder/home"
  cd "$folder/home"
  "${as_user[@]}" env -i PATH="$folder/usr/bin:/usr/bin" sh -ec \
    'rtshim-cc -O2 -pthread controller.c -o app
     rtshim run --until 100ms --report run.json --html run.html -- ./app'
  expect_json '.virtual_time_ns == 1e8 and .instructions > 0' run.json
}

test_it_declares_the_compiler_and_its_libraries() {
  dpkg-deb --field "$ROOT"/tools/packaging/*.deb Depends >depends
  expect_match 'clang-19, lld-19, .*libcapstone.*libllvm19' depends
}

run_tests
