#!/usr/bin/env bash
# tools/test, tools/demo and tools/install, in a checkout that holds only them.
# Bazel and dpkg are stand-ins. apt is real, with every file below ./apt.

source tests/lib.sh

# script FILE: saves standard input as a program.
script() {
  mkdir -p "$(dirname "$1")"
  { echo '#!/usr/bin/env bash' && cat; } >"$1"
  chmod +x "$1"
}

make_checkout() {
  mkdir tools
  cp "$ROOT"/tools/{demo,install,lib.sh,test} tools
  printf '[build]\n[test]\n' >tools/packages.txt
  script bin/sudo <<<'exec "$@"'
  export HOME=$PWD PATH=$PWD/bin:$PATH
}

# One package, `wanted`, which the build needs and which is not installed.
make_package_manager() {
  mkdir -p apt/{etc/{apt.conf.d,preferences.d},lists/partial,cache/archives/partial,dpkg,log,repository,wanted/DEBIAN}
  touch apt/dpkg/status
  printf '%s\n' 'Package: wanted' 'Version: 1' 'Architecture: all' 'Maintainer: nobody' 'Description: empty' \
    >apt/wanted/DEBIAN/control
  chmod 755 apt/wanted/DEBIAN
  dpkg-deb --build apt/wanted apt/repository/wanted.deb >/dev/null
  (cd apt/repository && dpkg-scanpackages . >Packages 2>/dev/null)
  echo "deb [trusted=yes] copy:$PWD/apt/repository ./" >apt/etc/sources.list
  script apt/fake-dpkg <<<"echo \"\$*\" >>'$PWD/dpkg.log'"
  export APT_CONFIG=$PWD/apt/config
  cat >"$APT_CONFIG" <<END
Dir "$PWD/apt";
Dir::Etc "etc";
Dir::State "$PWD/apt";
Dir::State::status "$PWD/apt/dpkg/status";
Dir::Cache "cache";
Dir::Log "log";
Dir::Bin::dpkg "$PWD/apt/fake-dpkg";
APT::Sandbox::User "$(id -un)";
END
  printf '[build]\nwanted\n[test]\n' >tools/packages.txt
}

# hold_lock FILE: as apt does, with fcntl, until ./held is removed.
hold_lock() {
  perl -MFcntl -e 'open my $file, ">", shift or die; my $lock = pack "s x62", F_WRLCK;
    fcntl $file, F_SETLK, $lock or die; open my $mark, ">", "held";
    select undef, undef, undef, 0.05 while -e "held" && time < $^T + 120' "$1" &
  eventually test -e held
}

# fake_bazel TEST...: `bazel test` runs each script and reports as Bazel does.
fake_bazel() {
  printf '%s\n' "$@" >tests.txt
  script bin/bazel <<'END'
events=$(printf '%s\n' "$@" | sed -n 's/^--build_event_json_file=//p')
result=0
while read -r name; do
  echo '{"configured": {"testSize": "SMALL"}}'
  [[ -e $name ]] || { result=1 && continue; } # It does not build.
  status=PASSED log="$PWD/$name 100%.log" tmp=$(mktemp -d "$PWD/tmp.XXXXXX")
  (cd "$ROOT" && TEST_TMPDIR=$tmp TESTBRIDGE_TEST_ONLY='' "$OLDPWD/$name") >"$log" 2>&1 || status=FAILED result=3
  jq -nc --arg name "//:$name" --arg status $status --arg log "$log" '
    {id: {testResult: {"label": $name}}, testResult: {$status,
      testActionOutput: [{name: "test.log", uri: ("file://" + ($log | @uri | gsub("%2F"; "/")))}]}},
    {id: {testSummary: {"label": $name}}, testSummary: {overallStatus: $status}}'
done <tests.txt >"$events"
exit $result
END
}

# shell_test FILE FUNCTION...
shell_test() { printf '%s\n' 'source tests/lib.sh' "${@:2}" run_tests | script "$1"; }

test_it_waits_for_each_lock_of_the_package_manager() {
  local lock waiting
  make_checkout
  make_package_manager
  shell_test good 'test_a() { true; }'
  fake_bazel good
  for lock in lists/lock dpkg/lock-frontend dpkg/lock cache/archives/lock; do
    rm -f dpkg.log stderr
    hold_lock "apt/$lock"
    bash tools/test //... >stdout 2>stderr &
    waiting=$!
    eventually grep -qs "waiting for the package manager.*apt/$lock" stderr
    ! grep -qs wanted dpkg.log || fail "installed under $lock"
    rm held
    wait $waiting || fail "$(<stderr)"
    expect_match 'unpack.*wanted' dpkg.log
    expect_eq '1 passed, 0 failed' "$(<stdout)"
  done
}

test_demo_and_install_wait_too_but_not_for_ever() {
  local command
  make_checkout
  make_package_manager
  hold_lock apt/lists/lock
  # shellcheck disable=SC2317
  sleep() { SECONDS=$((SECONDS + 600)); }
  export -f sleep
  for command in tools/demo 'tools/install prefix'; do
    # shellcheck disable=SC2086
    expect_status 1 $command
    expect_eq 1 "$(grep -c 'waiting for the package manager' stderr)"
    expect_match 'still busy after 30 minutes.*lists/lock' stderr
  done
  rm held
}

test_another_error_of_the_package_manager_ends_it_at_once() {
  make_checkout
  make_package_manager
  printf '[build]\nnonesuch\n' >tools/packages.txt
  expect_status 1 tools/demo
  expect_match 'Unable to locate package nonesuch' stderr
  ! grep waiting stderr || fail "it waited"
}

test_skips_are_counted_and_explained() {
  make_checkout
  shell_test good 'test_a() { true; }'
  shell_test partly 'test_a() { printf unfinished; }' 'test_b() { printf unfinished; skip no board; false; }'
  shell_test wholly 'test_a() { skip no cable; }' 'test_b() { skip no power; }'
  shell_test bad 'test_a() { skip no time; }' 'test_b() { false; }'
  script unit <<'END'
printf '%s\n' '[ RUN      ] Unit.Case' 'unit_test.cc:9: Skipped' 'no disk' '[  SKIPPED ] Unit.Case (0 ms)' \
  '[  SKIPPED ] 1 test, listed below:' '[  SKIPPED ] Unit.Case'
END
  fake_bazel good partly unit wholly
  expect_status 0 tools/test //...
  diff - stdout <<'END'
skipped //:partly test_b: no board
skipped //:unit Unit.Case: no disk
skipped //:wholly test_a: no cable
skipped //:wholly test_b: no power
2 passed, 0 failed, 4 skipped
END
  fake_bazel good bad unbuilt
  expect_status 1 tools/test //...
  expect_eq '1 passed, 2 failed, 1 skipped' "$(tail -n 1 stdout)"
}

# shellcheck disable=SC2016
test_a_warning_stops_the_tests_but_not_an_installation() {
  make_checkout
  script bin/bazel <<<'echo "$*" >>bazel.log; [[ $* == *--config=allow-warnings* ]] || exit "${STATUS:-1}"'
  script tools/packaging/copy_tree.sh <<<'touch "$2/copied"'
  expect_status 0 tools/install prefix
  test -e prefix/copied
  expect_status 1 tools/test //...
  expect_eq '0 passed, 1 failed' "$(<stdout)"
  # Neither a clean build nor an interrupted one is repeated.
  rm bazel.log
  STATUS=0 expect_status 0 tools/install prefix
  STATUS=8 expect_status 8 tools/install prefix
  expect_eq 2 "$(wc -l <bazel.log)"
}

run_tests
