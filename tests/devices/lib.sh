# shellcheck shell=bash
# What the tests and the benchmark of devices share.

source tests/lib.sh

APPS=$ROOT/apps
export PKG_CONFIG_PATH=$DIST/lib/pkgconfig

# rebuild OUTPUT SOURCE...
rebuild() { rtshim-cc --rtshim-target=ideal -O2 -pthread -o "$@"; }

rebuild_response() {
  rebuild response "$APPS/interrupts/response.c" "$APPS/tasksets/work.c"
}

# build_plugin OUTPUT SOURCE
build_plugin() { clang++-19 -shared -fPIC -I"$DIST/include" "$2" -o "$1"; }

# build_model OUTPUT SOURCE [FLAG]...
build_model() {
  local flags
  read -ra flags < <(pkg-config --cflags --libs rtshim-systemc)
  clang++-19 -std=c++17 "${@:2}" "${flags[@]}" -o "$1"
}

# run_processors COUNT ARGUMENT...: runs `rtshim run ARGUMENT...` as each
# processor N, into N.json, N.out and N.err.
run_processors() {
  local n pids=()
  for ((n = 0; n < $1; n++)); do
    rtshim run --set "backplane.processors=$1" --set backplane.processor=$n \
      --set "backplane.path=$PWD/backplane" --report $n.json "${@:2}" >$n.out 2>$n.err &
    pids+=($!)
  done
  for n in "${!pids[@]}"; do wait "${pids[n]}" || fail "processor $n: $(<"$n.err")"; done
}

# frame_delay_ms BATCH SECONDS SEED: of the packet pipeline as a network, from a
# key frame's first packet to its result. The report is in report.json.
frame_delay_ms() {
  rtshim run --quiet --target "$APPS/packets/network.toml" --set "steps.upload.batch=$1" \
    --set "sim.seed=$3" --report report.json -- sleep "$2"
  jq '.steps.result.age_ns.mean / 1e6' report.json
}

# push_queue POLICY SECONDS: the mean number of packets that wait for a core.
push_queue() {
  rtshim run --quiet --target "$APPS/packets/push.toml" --set "resources.npu.policy=$1" \
    --report report.json -- ./packets 25 "$2" >/dev/null
  jq .resources.npu.queue_length.mean report.json
}
